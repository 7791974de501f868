//! From a lexer's plan to the items that scan with it. They reach the runtime through the names `engine` and `lexer`.

use std::fmt::Write;

use proc_macro2::TokenStream;
use regex_compiler::automata::{Role, RuleId, StateId};
use regex_compiler::lexer::{self, Action, Code, Keywords, Plan};
use regex_compiler::plan::{ByteSet, Wide};
use regex_compiler::syntax::Flavor;
use regex_compiler::term::Kind;

use crate::emit::dfa::States;
use crate::emit::flow::{Flow, goto};
use crate::emit::items::{Items, bytes, numbers};

/// The most loops of a table that get a vector scan.
const MOST_SCANS: usize = 24;

/// The items of one lexer, among them the impl of `lexer::Scanner` for `Machine`.
pub fn scanner(plan: &Plan) -> TokenStream {
    let mut items = Items::new(&plan.alphabet);
    let remembers = plan.overshoots || plan.code.as_ref().is_some_and(|code| code.dfa.is_cut());
    let table = (remembers || plan.code.is_none()).then(|| lexer::Table::new(&plan.dfa, &plan.alphabet));
    if let Some(lexer::Table { entries, letters, stride, starts }) = &table {
        let entries = numbers(entries);
        items.add(&format!(
            "static TABLE:lexer::Table=lexer::Table{{alphabet:&ALPHABET,entries:{entries},letters:{letters},\
             stride:{stride},starts:{starts:?}}};"
        ));
    }
    let careful = "return memory.scan(&TABLE,hay,start)";
    let mut body = String::from("let mut start=at;");
    if plan.overshoots {
        let _ = write!(body, "if start<memory.until{{{careful}}}");
    }
    body += &match (&plan.code, &table) {
        (Some(code), _) => compiled(&mut items, plan, code, careful),
        (None, table) => walked(&mut items, plan, table.as_ref().map_or(0, |table| table.stride), careful),
    };
    let (memory, fresh) = match remembers {
        true => (format!("lexer::Doomed<{}>", plan.dfa.rows.len().div_ceil(64)), "lexer::Doomed::NONE"),
        false => ("()".into(), "()"),
    };
    items.add(&format!(
        "impl lexer::Scanner for Machine{{type Memory={memory};const FRESH:Self::Memory={fresh};\
         #[inline(always)]fn scan(hay:&[u8],at:usize,memory:&mut Self::Memory)->lexer::Lexeme{{{body}}}}}"
    ));
    items.into_tokens()
}

fn walked(items: &mut Items<'_>, plan: &Plan, stride: usize, careful: &str) -> String {
    let mut loops = Vec::new();
    for state in plan.dfa.states() {
        let row = plan.dfa.row(state);
        if row.accepts == [row.accepts[0]; Kind::COUNT] && row.next.iter().any(|next| next.0 == state.0) {
            let round = plan.spelling.members(plan.alphabet.ids().filter(|id| row.next[id.index()] == state).collect());
            let all_wide = plan.flavor == Flavor::Text && round.wide == Wide::All;
            loops.push((state, if all_wide { round.bytes | !ByteSet::ASCII } else { round.bytes }));
        }
    }
    loops.sort_by_key(|(_, bytes)| std::cmp::Reverse(bytes.len()));
    let arm =
        |&(state, bytes): &(StateId, ByteSet)| format!("{}=>{},", state.index() * stride, items.skip(bytes, None));
    let arms: String = loops.iter().take(MOST_SCANS).map(arm).collect();
    let check =
        if plan.overshoots { format!("if reach-lexeme.end>lexer::OVERSHOOT{{{careful}}}") } else { String::new() };
    format!("let(lexeme,reach)=TABLE.scan(hay,start,|row,at|match row{{{arms}_=>at}});{check}lexeme")
}

fn keywords(items: &mut Items<'_>, Keywords { words, folds, factor, bits, moves, slots, .. }: &Keywords) -> String {
    let (moves, slots) = (bytes(moves), bytes(slots));
    let value = format!("lexer::Keywords{{factor:{factor},bits:{bits},moves:{moves},slots:{slots}}}");
    items.constant(&format!("lexer::Keywords<{words},{folds}>"), &value)
}

fn compiled(items: &mut Items<'_>, plan: &Plan, code: &Code, careful: &str) -> String {
    let (dfa, text) = (&code.dfa, plan.flavor == Flavor::Text);
    let (stopped, named) = (dfa.rows.len(), dfa.rows.len() + 1);
    let host = code.keywords.as_ref().map(|keywords| keywords.host);
    let finish = |action: Action| match action {
        Action::SKIP => format!("{{start=at;{}}}", goto(0)),
        _ if Some(action) == host => goto(named),
        _ => format!("return lexer::Lexeme{{action:{},start,end:at}}", action.0),
    };
    let accept = |action: RuleId| format!("end=at;action={};", action.0);
    let first = States { items, dfa, spelling: &plan.spelling, text, accept: &accept, stop: &goto(stopped) }.start();
    let mut blocks = vec![format!("action=lexer::ERROR;{first}")];
    for state in dfa.states() {
        let stop = lexer::settled(dfa, state).map_or_else(|| goto(stopped), finish);
        let mut states = States { items, dfa, spelling: &plan.spelling, text, accept: &accept, stop: &stop };
        blocks.push(if dfa.row(state).role == Role::Cut { careful.into() } else { states.block(state) });
    }

    let mut back_up = String::from(
        "if action==lexer::ERROR{return lexer::Lexeme{action:if start<hay.len(){lexer::ERROR}else{lexer::END},start,end:at}}",
    );
    if plan.overshoots {
        let _ = write!(back_up, "if at-end>lexer::OVERSHOOT{{{careful}}}");
    }
    back_up += "at=end;";
    if let Some(host) = host {
        let _ = write!(back_up, "if action=={}{{{}}}", host.0, goto(named));
    }
    blocks.push(back_up + "return lexer::Lexeme{action,start,end}");
    if let Some(table) = &code.keywords {
        let action = format!("{}.action(hay,start,at,{})", keywords(items, table), table.host.0);
        blocks.push(format!("return lexer::Lexeme{{action:{action},start,end:at}}"));
    }
    format!("let(mut at,mut end,mut action)=(start,start,lexer::ERROR);{}", Flow::write(blocks))
}

//! From a plan to the Rust items that search for its pattern. They reach the runtime through the name `engine`.

mod constant;
pub mod dfa;
mod filter;
pub mod flow;
pub mod items;
mod program;

use proc_macro2::TokenStream;
use regex_compiler::plan::{ByteSet, Machines, Members, Plan, Style, Wide};
use regex_compiler::syntax::Flavor;
use regex_compiler::term::Units;

pub use constant::recognizer;
use items::{Items, byte_set, option};

/// The items of one pattern, among them `pub struct Machine`, which implements `engine::Matcher`.
pub fn matcher(plan: &Plan) -> TokenStream {
    let mut items = Items::new(&plan.alphabet);
    let (machines, skipping, text) = (&plan.machines, &plan.skipping, plan.options.flavor == Flavor::Text);
    let (finder, marker) = attempts(&mut items, plan);

    let nfa = items.nfa(&machines.nfa, machines.scratch.search);
    let [forward, whole] = [&machines.forward, &machines.whole]
        .map(|dfa| option(dfa.as_ref().map(|dfa| items.table(dfa, &plan.alphabet))));
    let fields = [
        ("attempt", option(finder)),
        ("attempt_marks", "false".into()),
        ("groups", "None".into()),
        ("starts", option(skipping.starts.as_ref().map(|starts| filter::filter(&mut items, starts)))),
        ("starts_early", skipping.starts_early.to_string()),
        ("first", option(skipping.first.map(byte_set))),
        ("needle", option(skipping.needle.as_ref().map(|needle| filter::needle(&mut items, needle)))),
        ("skip_run", option(plan.leading_run.as_ref().map(|members| skip_run(&mut items, members, text)))),
        ("anchored", skipping.anchored.to_string()),
        ("text", text.to_string()),
        ("characters", (plan.alphabet.units == Units::Chars).to_string()),
        ("forward", forward),
        ("reverse", option(machines.reverse.as_ref().map(|dfa| items.table(dfa, &plan.alphabet.mirrored())))),
        ("nfa", nfa.clone()),
    ];
    let fields: String = fields.iter().map(|(name, value)| format!("{name}:{value},")).collect();
    items.add(&format!("const FIND:engine::Search=engine::Search{{{fields}}};"));

    let find = match &plan.runs {
        Some(runs) => format!("{}.next(hay,cursor)", filter::runs(&mut items, runs)),
        None => "FIND.next(hay,cursor,&mut[])".into(),
    };
    let capture = if plan.options.groups > 1 {
        let (attempt, marks) = (option(marker.or(finder)), marker.is_some());
        items.add(&format!(
            "#[inline]fn groups(hay:&[u8],bounds:engine::Bounds,slots:&mut[engine::Slot]){{\
             {nfa}.groups(engine::scratch::<{}>,hay,bounds,slots)}}\
             const CAPTURE:engine::Search=engine::Search{{attempt:{attempt},attempt_marks:{marks},groups:Some(groups),..FIND}};",
            machines.scratch.groups
        ));
        "CAPTURE.next(hay,cursor,slots).is_some()"
    } else {
        "match Self::find(hay,cursor){Some(bounds)=>{engine::with_whole(bounds,slots);true}None=>false}"
    };
    items.add(&format!(
        "pub struct Machine;impl engine::Matcher for Machine{{\
         #[inline]fn find(hay:&[u8],cursor:&mut engine::Cursor)->Option<engine::Bounds>{{{find}}}\
         #[inline]fn capture(hay:&[u8],cursor:&mut engine::Cursor,slots:&mut[engine::Slot])->bool{{{capture}}}\
         #[inline]fn shortest(hay:&[u8],at:usize)->Option<usize>{{FIND.shortest(hay,at)}}\
         #[inline]fn is_full_match(hay:&[u8])->bool{{FIND.is_full_match(hay,{whole})}}}}"
    ));
    items.into_tokens()
}

/// Adds the attempts. Gives the name of the one that finds a match, and of the one that also writes its groups.
fn attempts(items: &mut Items<'_>, plan: &Plan) -> (Option<&'static str>, Option<&'static str>) {
    let (Machines { anchored, program, .. }, text) = (&plan.machines, plan.options.flavor == Flavor::Text);
    let add = |items: &mut Items<'_>, name: &'static str, body: &str| {
        items.add(&format!("fn {name}(hay:&[u8],start:usize,slots:&mut[engine::Slot])->engine::Outcome{{{body}}}"));
        name
    };
    let is_cut = anchored.as_ref().is_some_and(|(dfa, _)| dfa.is_cut());
    let program = program.as_ref().filter(|_| plan.options.groups > 1 || anchored.is_none() || is_cut);
    let by_program = program.map(|(program, style)| {
        let body = match style {
            Style::Code => program::compiled(items, program, text),
            Style::Table => program::interpreted(items, program),
        };
        add(items, "by_program", &body)
    });
    let Some((dfa, style)) = anchored else { return (by_program, by_program) };
    let body = match style {
        Style::Code => dfa::attempt(items, dfa, &plan.spelling, text),
        Style::Table if is_cut => format!(
            "let outcome={}.attempt(hay,start);if outcome.is_open(){{by_program(hay,start,&mut[])}}else{{outcome}}",
            items.table(dfa, &plan.alphabet)
        ),
        Style::Table => format!("{}.attempt(hay,start)", items.table(dfa, &plan.alphabet)),
    };
    let by_dfa = add(items, "by_dfa", &body);
    // A program in a table is slow to fail, so it runs only where the DFA has found a match.
    let by_both = "let outcome=by_dfa(hay,start,&mut[]);if outcome.failed(){outcome}else{by_program(hay,start,slots)}";
    (
        Some(by_dfa),
        if let Some((_, Style::Table)) = program { Some(add(items, "by_both", by_both)) } else { by_program },
    )
}

/// A function that passes a run of the class.
fn skip_run(items: &mut Items<'_>, members: &Members, text: bool) -> String {
    let body = match members.wide {
        Wide::None => items.skip(members.bytes, None),
        Wide::All if text => items.skip(members.bytes | !ByteSet::ASCII, None),
        Wide::Some | Wide::All => {
            let (class, skip) = (items.class(members), items.skip(members.bytes, None));
            format!("match {class}.take(hay,at,{skip},0,usize::MAX){{Some((_,end))=>end,None=>at}}")
        }
    };
    items.function("usize", &body)
}

//! From a lexer's rules to a plan: one DFA for all of them, the faults that it shows, and how to run it fast.
//!
//! Each rule gets a minimal DFA of its own. Their product has the rules that match in each state, which is what the
//! checks need. Keeping only the winner's action, and minimising again, gives the lexer.

mod faults;
mod hash;
mod keywords;
mod product;
mod rule;
mod shape;
mod sieve;
mod table;
mod threads;
mod witness;

pub use faults::{Advantage, Fault, Tie};
pub use hash::Keywords;
pub use rule::{Pattern, Rule};
pub use shape::settled;
pub use sieve::Sieve;
pub use table::Table;
pub use witness::Witness;

use self::product::Product;
use self::threads::Threads;
use crate::automata::{Alphabet, Budget, Dfa, RuleId};
use crate::intern::id;
use crate::plan::{ByteSet, Spelling, Style};
use crate::syntax::Flavor;

/// The most transitions between distinct states in a DFA that becomes code unasked.
const MOST_BRANCHES: usize = 1000;

id! {
    /// What to do with a match. The caller numbers them, and rules may share one.
    ///
    /// In the DFAs of a [`Plan`], what a state accepts is the number of an action.
    Action
}

impl Action {
    /// No rule matches.
    pub const ERROR: Self = Self(0);
    /// The match is dropped.
    pub const SKIP: Self = Self(1);
    /// The source has ended.
    pub const END: Self = Self(2);
    /// The first that is the caller's to define.
    pub const FIRST: Self = Self(3);
}

impl From<RuleId> for Action {
    fn from(accepted: RuleId) -> Self {
        Self(accepted.0)
    }
}

/// What the user asked for, beside the rules.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// What the lexer reads.
    pub flavor: Flavor,
    /// How to write the DFA; the fastest way if none.
    pub style: Option<Style>,
    /// The most DFA states to build.
    pub state_limit: usize,
}

/// All that the emitter needs to know of a lexer.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What the lexer reads.
    pub flavor: Flavor,
    /// The letters.
    pub alphabet: Alphabet,
    /// Their bytes.
    pub spelling: Spelling,
    /// The minimal DFA of all the rules.
    pub dfa: Dfa,
    /// Whether a scan can read any distance past its match, so that staying linear takes a memory of failed scans.
    pub overshoots: bool,
    /// Bytes that can be dropped wherever a token would start.
    pub gap: ByteSet,
    /// The keywords that `code` and `sieve` do not tell from names.
    pub keywords: Option<Keywords>,
    /// What runs as code after the gap, if anything does: the DFA without the keywords. Where it is cut off, the whole
    /// one takes over.
    pub code: Option<Dfa>,
    /// What finds the simple tokens before the DFA is asked, unless the user chose a back end.
    pub sieve: Option<Sieve>,
}

/// Plans a lexer, or gives every fault of its rules.
pub fn plan(rules: &[Rule], options: &Options) -> Result<Plan, Vec<Fault>> {
    let mut faults = Vec::new();
    let (threads, alphabet) = Threads::new(rules, options, &mut faults);
    let product = match Product::new(&threads, &alphabet, Budget::new(options.state_limit, threads.exempt)) {
        Ok(product) => product,
        Err(limit) => {
            faults.push(Fault::Limit(None, limit));
            return Err(faults);
        }
    };
    faults.extend(faults::conflicts(rules, &threads, &product, &alphabet));
    if !faults.is_empty() {
        return Err(faults);
    }

    let dfa = product.labelled(rules, |_| true).minimized(&alphabet).0;
    let (spelling, overshoots) = (Spelling::new(&alphabet), shape::overshoots(&dfa));
    let extracted =
        (options.style != Some(Style::Table)).then(|| keywords::extract(rules, &threads, &product, &alphabet));
    let (keywords, reduced) = extracted.flatten().unzip();
    let reduced = reduced.unwrap_or_else(|| dfa.clone());
    let gap = spelling.members(shape::gap(&reduced, &alphabet)).bytes;
    let sieve = options.style.is_none().then(|| Sieve::new(&reduced, &alphabet, &spelling, gap)).flatten();
    let is_code =
        options.style.map_or_else(|| shape::branches(&reduced) <= MOST_BRANCHES, |style| style == Style::Code);
    let code = is_code.then(|| shape::without_gap(reduced, &alphabet, &spelling, gap));
    Ok(Plan { flavor: options.flavor, alphabet, spelling, dfa, overshoots, gap, keywords, code, sieve })
}

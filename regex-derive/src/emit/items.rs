//! The statics, constants and functions of one machine, as source text. Equal ones are written once.
//!
//! Machines are written as text and lexed by rustc in one call, which is far quicker than building tokens in an
//! unoptimised macro. Nothing of the user's goes into the text but through [`bytes`].

use std::collections::HashMap;
use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use regex_compiler::automata::{Alphabet, Dfa, Nfa};
use regex_compiler::encode::{self, AlphabetTables, NfaTables, Numbers, Trie};
use regex_compiler::plan::{ByteSet, Members, Wide};

/// A byte-string literal.
pub fn bytes(data: &[u8]) -> String {
    Literal::byte_string(data).to_string()
}

pub fn numbers(numbers: &Numbers) -> String {
    format!("engine::Numbers::{}({})", if numbers.wide { "wide" } else { "narrow" }, bytes(&numbers.bytes))
}

pub fn byte_set(set: ByteSet) -> String {
    format!("engine::ByteSet([{},{},{},{}])", set.0 as u64, set.0 >> 64, set.1 as u64, set.1 >> 64)
}

pub fn option(value: Option<impl AsRef<str>>) -> String {
    value.map_or_else(|| "None".into(), |value| format!("Some({})", value.as_ref()))
}

/// A count that may have no bound.
pub fn bound(count: Option<impl ToString>) -> String {
    count.map_or_else(|| "usize::MAX".into(), |count| count.to_string())
}

pub fn list<T>(values: impl IntoIterator<Item = T>, write: impl FnMut(T) -> String) -> String {
    format!("[{}]", values.into_iter().map(write).collect::<Vec<_>>().join(","))
}

/// A pattern for the members of a set, which must have some.
pub fn byte_pattern(set: ByteSet) -> String {
    let range = |(low, high): (u8, u8)| if low == high { low.to_string() } else { format!("{low}..={high}") };
    set.ranges().into_iter().map(range).collect::<Vec<_>>().join("|")
}

/// The items so far. They begin with `LETTERS`, each byte's letter, and `ALPHABET`.
pub struct Items<'a> {
    pub alphabet: &'a Alphabet,
    /// The value of `LETTERS`.
    pub letters: Vec<u8>,
    text: String,
    names: HashMap<String, String>,
    classes: HashMap<Members, String>,
}

impl<'a> Items<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let tables = AlphabetTables::new(alphabet);
        let mut items = Self {
            alphabet,
            letters: tables.bytes,
            text: String::new(),
            names: HashMap::new(),
            classes: HashMap::new(),
        };
        let mut trie = |trie: &Option<Trie>| trie.as_ref().map(|trie| items.trie(trie));
        let (characters, words) = (option(trie(&tables.characters)), trie(&tables.words));
        let variant = words.map(|words| items.function("usize", &format!("engine::variant({words},hay,at)")));
        items.add(&format!(
            "static LETTERS:[u8;256]=*{};static ALPHABET:engine::Alphabet=engine::Alphabet{{bytes:&LETTERS,\
             characters:{characters},palette:{},strays:{},variant:{},kinds:{}}};",
            bytes(&items.letters),
            numbers(&tables.palette),
            numbers(&tables.strays),
            option(variant),
            bytes(&tables.kinds),
        ));
        items
    }

    pub fn add(&mut self, item: &str) {
        self.text.push_str(item);
    }

    /// Adds the item `keyword NAME rest`, unless it is there, and gives its name.
    fn named(&mut self, keyword: &str, prefix: &str, rest: String) -> String {
        let count = self.names.len();
        let name = self.names.entry(rest).or_insert_with_key(|rest| {
            let _ = write!(self.text, "{keyword} {prefix}{count}{rest}");
            format!("{prefix}{count}")
        });
        name.clone()
    }

    /// A reference to a static, for data that must not be copied into each place that uses it.
    pub fn shared(&mut self, kind: &str, value: &str) -> String {
        format!("(&{})", self.named("static", "DATA", format!(":{kind}={value};")))
    }

    /// A constant, for what the optimiser should see through.
    pub fn constant(&mut self, kind: &str, value: &str) -> String {
        self.named("const", "VALUE", format!(":&{kind}=&{value};"))
    }

    /// A function of `hay` and `at`.
    pub fn function(&mut self, returns: &str, body: &str) -> String {
        self.named("#[inline]fn", "helper", format!("(hay:&[u8],at:usize)->{returns}{{{body}}}"))
    }

    pub fn trie(&mut self, trie: &Trie) -> String {
        let (top, rows, leaves) = (bytes(&trie.top), bytes(&trie.rows), bytes(&trie.leaves));
        self.shared(
            "engine::Trie",
            &format!("engine::Trie{{top:{top},rows:{rows},leaves:{leaves},bits:{}}}", trie.bits),
        )
    }

    pub fn table(&mut self, dfa: &Dfa, alphabet: &Alphabet) -> String {
        let encode::Table { entries, starts, last_special } = encode::Table::new(dfa, alphabet);
        let entries = numbers(&entries);
        let fields = format!("alphabet:&ALPHABET,entries:{entries},starts:{starts:?},last_special:{last_special}");
        self.shared("engine::Table", &format!("engine::Table{{{fields}}}"))
    }

    pub fn nfa(&mut self, nfa: &Nfa, scratch: usize) -> String {
        let tables = NfaTables::new(nfa, self.alphabet);
        let value = format!(
            "engine::Nfa{{alphabet:&ALPHABET,states:{},first_edges:{},edges:{},labels:{},sets:{},contexts:&{:?},marks:{},\
             first_sources:{},sources:{},scratch:engine::scratch::<{scratch}>}}",
            nfa.size(),
            numbers(&tables.first_edges),
            numbers(&tables.edges),
            numbers(&tables.labels),
            bytes(&tables.sets),
            tables.contexts,
            numbers(&tables.marks),
            numbers(&tables.first_sources),
            numbers(&tables.sources),
        );
        self.shared("engine::Nfa", &value)
    }

    pub fn class(&mut self, members: &Members) -> String {
        if let Some(name) = self.classes.get(members) {
            return name.clone();
        }
        let wide = (members.wide != Wide::None).then(|| {
            let class = self.alphabet.class_where(|letter| members.letters.contains(letter));
            let (letters, pairs) = (bytes(&members.letters.bitmap()), self.byte_table(&class.pairs()));
            // Only the alphabet of a `str` has no letters for stray bytes.
            let full = if self.alphabet.strays.is_empty() { ByteSet::full_leads(&class).1 >> 64 } else { 0 };
            format!("engine::Longer{{alphabet:&ALPHABET,letters:{letters},pairs:{pairs},full_leads:{full}}}")
        });
        let value = format!("engine::Class{{bytes:{},wide:{}}}", byte_set(members.bytes), option(wide));
        let name = self.constant("engine::Class", &value);
        self.classes.insert(members.clone(), name.clone());
        name
    }

    /// The offset after the run of these bytes at `at`, with at most `max` of them.
    pub fn skip(&mut self, set: ByteSet, max: Option<u32>) -> String {
        match (encode::ranges_code(set), max) {
            _ if set.is_empty() => "at".into(),
            (Some(code), None) => format!("engine::Ranges::<{code}>::skip(hay,at)"),
            (Some(code), Some(max)) => format!("engine::Ranges::<{code}>::skip_at_most(hay,at,{max})"),
            (None, max) => {
                let class =
                    self.constant("engine::Class", &format!("engine::Class{{bytes:{},wide:None}}", byte_set(set)));
                format!("{class}.run(hay,at,{}).0", bound(max))
            }
        }
    }

    /// Whether the expression, a `u8`, is in the set.
    pub fn test(&mut self, set: ByteSet, byte: &str) -> String {
        match set.ranges()[..] {
            [] => "false".into(),
            [(low, high)] => format!("({byte}.wrapping_sub({low})<={})", high - low),
            _ => {
                let table: Vec<u8> = (0..=255).map(|byte| set.contains(byte).into()).collect();
                format!("({}[{byte} as usize]!=0)", self.byte_table(&table))
            }
        }
    }

    /// A reference to 256 bytes.
    pub fn byte_table(&mut self, table: &[u8]) -> String {
        self.shared("[u8;256]", &format!("*{}", bytes(table)))
    }

    pub fn into_tokens(self) -> TokenStream {
        self.text.parse().unwrap_or_else(|error| syn::Error::from(error).into_compile_error())
    }
}

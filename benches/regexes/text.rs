//! Seeded text of the kinds that people search, about a mebibyte of each.

use fastrand::Rng;

const BYTES: usize = 1 << 20;

/// Each alphabet has its letters about as often as its language does.
pub const ENGLISH: &str =
    "eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkx";
pub const RUSSIAN: &str =
    "оооооооооооееееееееааааааааиииииииннннннттттттсссссрррррввввллллкккмммдддпппууяяыыььгзбчйхжшю";

/// Makes words, the common ones short and often repeated, as in a real language.
pub struct Writer {
    random: Rng,
    vocabulary: Vec<String>,
}

impl Writer {
    pub fn new(alphabet: &str, endings: &[&str]) -> Self {
        let (mut random, letters) = (Rng::with_seed(1), alphabet.chars().collect::<Vec<_>>());
        let word = |rank: usize| {
            let len = random.usize(1..=(rank + 4).ilog2() as usize);
            let stem: String = (0..len).map(|_| letters[random.usize(..letters.len())]).collect();
            stem + endings.get(random.usize(..30)).unwrap_or(&"")
        };
        let vocabulary = (0..8192).map(word).collect();
        Self { random, vocabulary }
    }

    fn word(&mut self) -> &str {
        let ranks = 2 << self.random.u32(..13);
        &self.vocabulary[self.random.usize(..ranks)]
    }

    /// What a capital letter in a template stands for.
    fn fill(&mut self, mark: char) -> String {
        match mark {
            'W' => self.word().to_owned(),
            'C' => {
                let mut letters = self.word().chars();
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
            }
            'S' => (0..self.random.usize(1..9)).map(|_| self.fill('W')).collect::<Vec<_>>().join(" "),
            'R' => (0..self.random.usize(1..6)).map(|_| self.fill('W')).collect(),
            'D' => self.random.digit(10).into(),
            'X' => self.random.digit(16).into(),
            'B' => self.random.u8(..).to_string(),
            'N' => (self.random.u32(..) >> self.random.u32(14..32)).to_string(),
            _ => mark.into(),
        }
    }

    /// Lines picked at random from templates, each as often as its weight. A backslash keeps the next letter as it is.
    pub fn lines(&mut self, templates: &[(usize, &str)]) -> String {
        let lots: Vec<&str> = templates.iter().flat_map(|&(weight, line)| std::iter::repeat_n(line, weight)).collect();
        let mut text = String::new();
        while text.len() < BYTES {
            let mut marks = lots[self.random.usize(..lots.len())].chars();
            while let Some(mark) = marks.next() {
                text += &if mark == '\\' { marks.next().into_iter().collect() } else { self.fill(mark) };
            }
            text.push('\n');
        }
        text
    }
}

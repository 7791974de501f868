//! Writes a graph of blocks as structured Rust: labelled blocks for jumps forward, and loops for jumps back.
//!
//! `loop { match state { … } }` would be simpler, but LLVM leaves it as one indirect jump for each step. Here a variable
//! picks the block only where a loop has several ways in.

use std::fmt::{Arguments, Write};

/// A larger graph is written as one flat loop, which does not nest.
const MOST_NESTED: usize = 1200;
/// So is one whose blocks and loops would nest deeper than this. rustc overflows its stack between 600 and 800.
const MOST_DEPTH: usize = 400;

/// Code that jumps to a block. It stands for the real jump until the graph is written.
pub fn goto(block: usize) -> String {
    format!("\0{block}\0")
}

/// Blocks of code, each of which ends in a [`goto`] or a `return` on every path. Block 0 is the first.
pub struct Flow {
    blocks: Vec<String>,
    successors: Vec<Vec<usize>>,
    /// How to reach each block from the code being written.
    jumps: Vec<String>,
    labels: usize,
    /// The blocks and loops that are open, and the most that have been.
    depth: usize,
    deepest: usize,
    out: String,
}

impl Flow {
    /// The code of the blocks that can be reached, as statements that never fall through.
    pub fn write(blocks: Vec<String>) -> String {
        let targets = |block: &String| block.split('\0').skip(1).step_by(2).filter_map(|id| id.parse().ok()).collect();
        let (successors, jumps) = (blocks.iter().map(targets).collect(), vec![String::new(); blocks.len()]);
        let mut flow = Self { blocks, successors, jumps, labels: 0, depth: 0, deepest: 0, out: String::new() };
        let inside = vec![true; flow.blocks.len()];
        let reached = flow.components(&[0], &inside).concat();
        if reached.len() <= MOST_NESTED {
            flow.region(&[0], &inside, false);
        }
        if reached.len() > MOST_NESTED || flow.deepest > MOST_DEPTH {
            flow.out.clear();
            flow.flat(&reached);
        }
        format!("let mut entry=0_u32;{}", flow.out)
    }

    fn open(&mut self, head: Arguments<'_>) {
        let _ = write!(self.out, "{head}{{");
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
    }

    fn close(&mut self) {
        self.out.push('}');
        self.depth -= 1;
    }

    fn flat(&mut self, blocks: &[usize]) {
        for &block in blocks {
            self.jumps[block] = format!("{{entry={block};continue 'flat}}");
        }
        self.out.push_str("'flat:loop{match entry{");
        for &block in blocks.iter().filter(|&&block| block != 0) {
            let _ = write!(self.out, "{block}=>");
            self.block(block);
        }
        self.out.push_str("_=>");
        self.block(0);
        self.out.push_str("}}");
    }

    fn block(&mut self, block: usize) {
        self.out.push('{');
        for (index, part) in self.blocks[block].split('\0').enumerate() {
            match part.parse::<usize>() {
                Ok(target) if index % 2 == 1 => self.out.push_str(&self.jumps[target]),
                _ => self.out.push_str(part),
            }
        }
        self.out.push('}');
    }

    /// Writes what the entries reach. Only jumps to the blocks that are `inside` are followed; the others are set.
    fn region(&mut self, entries: &[usize], inside: &[bool], dispatch: bool) {
        let components = self.components(entries, inside);
        let mut place = vec![0; self.blocks.len()];
        for (index, component) in components.iter().enumerate() {
            component.iter().for_each(|&block| place[block] = index);
        }
        // The block that ends just before component `i` opens before component `opens[i] - 1`; 0 is before them all.
        let mut opens: Vec<usize> = (0..components.len()).map(|index| index + 1).collect();
        let mut doors: Vec<Vec<usize>> = vec![Vec::new(); components.len()];
        for &entry in entries {
            doors[place[entry]].push(entry);
            opens[place[entry]] = 0;
        }
        for (index, component) in components.iter().enumerate() {
            for &target in component.iter().flat_map(|&block| &self.successors[block]) {
                if inside[target] && place[target] != index && !doors[place[target]].contains(&target) {
                    doors[place[target]].push(target);
                    opens[place[target]] = opens[place[target]].min(index + 1);
                }
            }
        }
        let mut opening: Vec<Vec<usize>> = vec![Vec::new(); components.len() + 1];
        let mut outermost: Vec<usize> = Vec::new();
        for index in 0..components.len() {
            // A block that would cross an earlier one opens with it instead, and so holds it.
            while let Some(&earlier) = outermost.last().filter(|&&earlier| earlier >= opens[index]) {
                opens[index] = opens[index].min(opens[earlier]);
                outermost.pop();
            }
            outermost.push(index);
            opening[opens[index]].push(index);
        }

        let first_label = self.labels;
        self.labels += components.len();
        let enter = |doors: &[usize], door: usize, jump: String| match doors.len() {
            1 => jump,
            _ => format!("{{entry={door};{jump}}}"),
        };
        for (index, doors) in doors.iter().enumerate() {
            for &door in doors.iter().filter(|&&door| inside[door]) {
                self.jumps[door] = enter(doors, door, format!("break 'b{}", first_label + index));
            }
        }
        let open = |flow: &mut Self, at: usize| {
            opening[at].iter().rev().for_each(|index| flow.open(format_args!("'b{}:", first_label + index)));
        };
        open(self, 0);
        if dispatch {
            self.out.push_str("match entry{");
            for (index, &entry) in entries.iter().enumerate() {
                let pattern = if index + 1 == entries.len() { "_".into() } else { entry.to_string() };
                let _ = write!(self.out, "{pattern}=>break 'b{},", first_label + place[entry]);
            }
            self.out.push('}');
        }
        for (index, (component, doors)) in components.iter().zip(&doors).enumerate() {
            self.close();
            open(self, index + 1);
            if let [only] = component[..]
                && !(inside[only] && self.successors[only].contains(&only))
            {
                self.block(only);
                continue;
            }
            let mut inner = vec![false; inside.len()];
            component.iter().for_each(|&block| inner[block] = true);
            for &door in doors {
                inner[door] = false;
                self.jumps[door] = enter(doors, door, format!("continue 'l{}", first_label + index));
            }
            self.open(format_args!("'l{}:loop", first_label + index));
            self.region(doors, &inner, doors.len() > 1);
            self.close();
        }
    }

    /// The strongly connected components that the entries reach, each before those that it leads to (Gabow's way).
    fn components(&self, entries: &[usize], inside: &[bool]) -> Vec<Vec<usize>> {
        const DONE: usize = usize::MAX;
        // For each block: 0 until it is seen, then its place in `path` plus one, then `DONE`.
        let mut marks = vec![0; self.blocks.len()];
        let (mut components, mut path, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        let mut calls: Vec<(usize, usize)> = entries.iter().map(|&entry| (entry, 0)).collect();
        while let Some((block, next)) = calls.pop() {
            if next == 0 {
                if marks[block] != 0 {
                    continue;
                }
                path.push(block);
                marks[block] = path.len();
                roots.push(path.len());
            }
            // The last successor goes first, so that the first one ends up right after its block.
            if let Some(&target) = self.successors[block].iter().rev().nth(next) {
                calls.push((block, next + 1));
                match marks[target] {
                    _ if !inside[target] => {}
                    0 => calls.push((target, 0)),
                    mark => roots.truncate(roots.partition_point(|&root| root <= mark)),
                }
            } else if roots.last() == Some(&marks[block]) {
                roots.pop();
                let component = path.split_off(marks[block] - 1);
                component.iter().for_each(|&block| marks[block] = DONE);
                components.push(component);
            }
        }
        components.reverse();
        components
    }
}

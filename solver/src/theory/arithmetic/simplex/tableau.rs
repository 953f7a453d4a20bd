//! The sparse tableau.
//!
//! A row says that a sum is zero. Its coefficients are coprime integers, so a pivot needs no fractions
//! and one running gcd for a row. Its first entry is its basic variable, which has a positive
//! coefficient and occurs in no other row. Entries and column cells point at each other, so either
//! is removed in constant time.

use super::factor::{FIRST_HANDLE, Factor, Pool};
use crate::base::index::index;
use crate::base::number::{Int, Rational, gcd_word};
use crate::theory::arithmetic::atoms::VarId;

const WORDS_PER_WORK: usize = 16;
/// The column of a basic variable keeps room for so many cells. Each variable has its turn at a long one.
const KEPT_CELLS: usize = 64;

index! {
    /// A row of the tableau. It keeps its number through pivots.
    pub(super) RowId
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) var: VarId,
    /// The position of this entry's cell in the variable's column.
    cell: u32,
    pub(super) factor: Factor,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: RowId,
    pub(super) entry: u32,
}

#[derive(Default)]
struct Row {
    entries: Vec<Entry>,
    /// At least the magnitude of each factor, as a word.
    ceiling: u64,
}

/// What elimination knows of a variable.
#[derive(Clone, Copy)]
struct Scatter {
    /// Its factor in the row that is being added to others, or zero.
    factor: Factor,
    /// The last elimination that found it in the target row.
    seen: u64,
}

#[derive(Default)]
pub(super) struct Tableau {
    rows: Vec<Row>,
    columns: Vec<Vec<Cell>>,
    basic_rows: Vec<Option<RowId>>,
    pool: Pool,
    scatter: Vec<Scatter>,
    eliminations: u64,
    /// About how many words the eliminations have touched since the last look.
    work: usize,
    /// Scratch: the factors of a row that may not fit words.
    wide: Vec<Int>,
    /// Scratch: the positions in a row whose factors came to zero.
    cancelled: Vec<u32>,
}

impl Tableau {
    #[inline]
    pub(super) fn row(&self, row: RowId) -> &[Entry] {
        &self.rows[row].entries
    }

    #[inline]
    pub(super) fn column(&self, var: VarId) -> &[Cell] {
        &self.columns[var]
    }

    /// The row in which `var` is basic.
    #[inline]
    pub(super) fn row_of(&self, var: VarId) -> Option<RowId> {
        self.basic_rows[var]
    }

    /// The work since the last call, in the units of the limits.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) / WORDS_PER_WORK
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(super) fn int(&self, factor: Factor) -> Int {
        self.pool.get(factor)
    }

    #[inline]
    pub(super) fn ratio(&self, numerator: Factor, denominator: Factor) -> Rational {
        Rational::new(&self.int(numerator), &self.int(denominator))
    }

    /// The basic variable of the cell's row, and how far it moves if that of the cell's column rises by 1.
    #[inline]
    pub(super) fn rate(&self, cell: Cell) -> (VarId, Rational) {
        let row = self.row(cell.row);
        (row[0].var, self.ratio(-row[cell.entry as usize].factor, row[0].factor))
    }

    /// Whether the invariants hold for `row`.
    fn is_valid_row(&self, row: RowId) -> bool {
        let Row { entries, ceiling } = &self.rows[row];
        let is_valid = |(position, entry): (usize, &Entry)| {
            let cell = self.columns[entry.var][entry.cell as usize];
            (cell.row, cell.entry as usize) == (row, position)
                && (1..=*ceiling).contains(&entry.factor.0.unsigned_abs())
                && self.row_of(entry.var) == (position == 0).then_some(row)
        };
        !entries[0].factor.is_negative()
            && self.column(entries[0].var).len() == 1
            && entries.iter().enumerate().all(is_valid)
    }

    pub(super) fn add_variable(&mut self) {
        self.columns.push(Vec::new());
        self.basic_rows.push(None);
        self.scatter.push(Scatter { factor: Factor(0), seen: 0 });
    }

    /// Adds the row that says that `sum` is zero. Its first variable is in no row yet, and becomes basic.
    pub(super) fn add_row(&mut self, sum: &[(VarId, Int)]) {
        let row = RowId::new(self.rows.len());
        self.rows.push(Row { entries: Vec::with_capacity(sum.len()), ceiling: 0 });
        self.basic_rows[sum[0].0] = Some(row);
        for (var, factor) in sum {
            let factor = self.pool.put(factor.clone());
            self.rows[row].ceiling |= factor.0.unsigned_abs();
            self.push_entry(row, *var, factor);
        }
        for &(var, _) in &sum[1..] {
            if let Some(source) = self.row_of(var) {
                self.clear_column(source);
            }
        }
        debug_assert!(self.is_valid_row(row));
    }

    /// Empties a row, and returns it as [`Self::add_row`] takes it.
    pub(super) fn remove_row(&mut self, row: RowId) -> Vec<(VarId, Int)> {
        let entries = self.rows[row].entries.iter();
        let sum: Vec<(VarId, Int)> =
            entries.map(|entry| (entry.var, self.pool.take(entry.factor))).collect();
        (0..sum.len()).rev().for_each(|position| self.remove_entry(row, position));
        self.basic_rows[sum[0].0] = None;
        self.rows[row] = Row::default();
        sum
    }

    /// Makes the variable at `position` basic in `row`.
    pub(super) fn pivot(&mut self, row: RowId, position: usize) {
        let entries = &mut self.rows[row].entries;
        self.basic_rows[entries[0].var] = None;
        entries.swap(0, position);
        self.basic_rows[entries[0].var] = Some(row);
        for moved in [0, position] {
            self.columns[entries[moved].var][entries[moved].cell as usize].entry = moved as u32;
        }
        if entries[0].factor.is_negative() {
            entries.iter_mut().for_each(|entry| entry.factor = -entry.factor);
        }
        self.clear_column(row);
        self.columns[self.rows[row].entries[0].var].shrink_to(KEPT_CELLS);
        debug_assert!(self.is_valid_row(row));
    }

    /// Eliminates the basic variable of `row` from all other rows.
    fn clear_column(&mut self, row: RowId) {
        let basic = self.row(row)[0].var;
        for entry in &self.rows[row].entries {
            self.scatter[entry.var].factor = entry.factor;
        }
        while let Some(&cell) = self.column(basic).iter().rev().find(|cell| cell.row != row) {
            self.eliminations += 1;
            self.work += self.row(cell.row).len();
            if !self.eliminate_in_words(row, cell) {
                self.eliminate_wide(row, cell);
            }
        }
        for entry in &self.rows[row].entries {
            self.scatter[entry.var].factor = Factor(0);
        }
    }

    /// Replaces the target row by the combination of it and `source` that cancels the entry at
    /// `target`. Returns false, with nothing changed, if that might overflow.
    #[inline]
    fn eliminate_in_words(&mut self, source: RowId, target: Cell) -> bool {
        let [from, to] =
            self.rows.get_disjoint_mut([source.index(), target.row.index()]).expect("two rows");
        let (mut keep, mut add) =
            (from.entries[0].factor.0, -to.entries[target.entry as usize].factor.0);
        if keep != 1 {
            let gcd = gcd_word(keep as u64, add.unsigned_abs()) as i64;
            (keep, add) = (keep / gcd, add / gcd);
        }
        let most = u128::from(to.ceiling) * keep as u128
            + u128::from(from.ceiling) * u128::from(add.unsigned_abs());
        if most >= u128::from(FIRST_HANDLE) {
            return false;
        }

        // Entries that cancel are noted without a branch, and removed afterwards.
        let (mut ceiling, mut zeros) = (0, 0);
        if self.cancelled.len() < to.entries.len() {
            self.cancelled.resize(to.entries.len(), 0);
        }
        for (position, entry) in to.entries.iter_mut().enumerate() {
            let scatter = &mut self.scatter[entry.var];
            scatter.seen = self.eliminations;
            entry.factor.0 = entry.factor.0 * keep + scatter.factor.0 * add;
            ceiling |= entry.factor.0.unsigned_abs();
            self.cancelled[zeros] = position as u32;
            zeros += usize::from(entry.factor.0 == 0);
        }
        for entry in &from.entries[1..] {
            if self.scatter[entry.var].seen != self.eliminations {
                let (column, factor) = (&mut self.columns[entry.var], Factor(entry.factor.0 * add));
                ceiling |= factor.0.unsigned_abs();
                to.entries.push(Entry { var: entry.var, cell: column.len() as u32, factor });
                column.push(Cell { row: target.row, entry: to.entries.len() as u32 - 1 });
            }
        }
        to.ceiling = ceiling;
        to.reduce();
        (0..zeros)
            .rev()
            .for_each(|zero| self.remove_entry(target.row, self.cancelled[zero] as usize));
        true
    }

    /// The same for factors of any size.
    fn eliminate_wide(&mut self, source: RowId, target: Cell) {
        let pivot = self.int(self.row(source)[0].factor);
        let cancelled = self.int(-self.row(target.row)[target.entry as usize].factor);
        let gcd = pivot.gcd(&cancelled);
        let (keep, add) = (pivot.div_exact(&gcd), cancelled.div_exact(&gcd));

        self.work += self.row(target.row).len() * (WORDS_PER_WORK + keep.bits() as usize);
        let mut wide = std::mem::take(&mut self.wide);
        for entry in &self.rows[target.row].entries {
            let scatter = &mut self.scatter[entry.var];
            scatter.seen = self.eliminations;
            wide.push(Int::dot(
                &self.pool.take(entry.factor),
                &keep,
                &self.pool.get(scatter.factor),
                &add,
            ));
        }
        for position in 1..self.row(source).len() {
            let entry = self.row(source)[position];
            if self.scatter[entry.var].seen != self.eliminations {
                wide.push(self.int(entry.factor) * &add);
                self.push_entry(target.row, entry.var, Factor(0));
            }
        }
        let gcd = wide
            .iter()
            .fold(Int::ZERO, |gcd, factor| if gcd.is_one() { gcd } else { gcd.gcd(factor) });
        self.rows[target.row].ceiling = 0;
        while let Some(value) = wide.pop() {
            let factor = self.pool.put(if gcd.is_one() { value } else { value.div_exact(&gcd) });
            let row = &mut self.rows[target.row];
            row.ceiling |= factor.0.unsigned_abs();
            row.entries[wide.len()].factor = factor;
            if factor.0 == 0 {
                self.remove_entry(target.row, wide.len());
            }
        }
        self.wide = wide;
    }

    fn push_entry(&mut self, row: RowId, var: VarId, factor: Factor) {
        let (entries, column) = (&mut self.rows[row].entries, &mut self.columns[var]);
        entries.push(Entry { var, cell: column.len() as u32, factor });
        column.push(Cell { row, entry: entries.len() as u32 - 1 });
    }

    #[inline]
    fn remove_entry(&mut self, row: RowId, position: usize) {
        let entries = &mut self.rows[row].entries;
        let Entry { var, cell, .. } = entries.swap_remove(position);
        if let Some(moved) = entries.get(position) {
            self.columns[moved.var][moved.cell as usize].entry = position as u32;
        }
        let column = &mut self.columns[var];
        column.swap_remove(cell as usize);
        if let Some(moved) = column.get(cell as usize) {
            self.rows[moved.row].entries[moved.entry as usize].cell = cell;
        }
    }
}

impl Row {
    /// Divides word-sized factors by their gcd.
    #[inline]
    fn reduce(&mut self) {
        let mut gcd = self.entries[0].factor.0 as u64;
        for entry in self.entries[1..].iter().rev() {
            if gcd == 1 {
                return;
            }
            gcd = gcd_word(gcd, entry.factor.0.unsigned_abs());
        }
        if gcd != 1 {
            self.entries.iter_mut().for_each(|entry| entry.factor.0 /= gcd as i64);
            self.ceiling /= gcd;
        }
    }
}

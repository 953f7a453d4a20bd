//! The sparse tableau.
//!
//! A row says that a sum is zero. Its coefficients are coprime integers, so a pivot needs no fractions
//! and one running gcd for a row. Its first entry is its basic variable, which has a positive
//! coefficient and occurs in no other row. Entries and column cells point at each other, so either
//! is removed in constant time.

use crate::number::Int;
use crate::theory::arithmetic::atoms::VarId;

pub(super) type RowId = u32;

const ABSENT: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) var: VarId,
    /// The position of this entry's cell in the variable's column.
    cell: u32,
    pub(super) factor: Int,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: RowId,
    pub(super) entry: u32,
}

#[derive(Default)]
pub(super) struct Tableau {
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<Cell>>,
    basic_rows: Vec<Option<RowId>>,
    /// Scratch: for a variable, its position in the row that is being added to others.
    positions: Vec<u32>,
    /// Scratch: for a position in that row, the last elimination that found its variable in the target.
    matched: Vec<u64>,
    eliminations: u64,
}

impl Tableau {
    #[inline]
    pub(super) fn row(&self, row: RowId) -> &[Entry] {
        &self.rows[row as usize]
    }

    #[inline]
    pub(super) fn column(&self, var: VarId) -> &[Cell] {
        &self.columns[var as usize]
    }

    /// The row in which `var` is basic.
    #[inline]
    pub(super) fn row_of(&self, var: VarId) -> Option<RowId> {
        self.basic_rows[var as usize]
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn add_variable(&mut self) {
        self.columns.push(Vec::new());
        self.basic_rows.push(None);
        self.positions.push(ABSENT);
    }

    /// Makes the fresh variable `basic` equal to `sum`.
    pub(super) fn add_row(&mut self, basic: VarId, sum: &[(VarId, Int)]) {
        let row = self.rows.len() as RowId;
        self.rows.push(Vec::with_capacity(sum.len() + 1));
        self.basic_rows[basic as usize] = Some(row);
        self.push_entry(row, basic, Int::ONE);
        for (var, factor) in sum {
            self.push_entry(row, *var, -factor);
        }
        for &(var, _) in sum {
            if let Some(source) = self.row_of(var) {
                self.clear_column(source);
            }
        }
    }

    /// Makes the variable at `position` basic in `row`.
    pub(super) fn pivot(&mut self, row: RowId, position: usize) {
        let entries = &mut self.rows[row as usize];
        self.basic_rows[entries[0].var as usize] = None;
        entries.swap(0, position);
        self.basic_rows[entries[0].var as usize] = Some(row);
        for moved in [0, position] {
            self.columns[entries[moved].var as usize][entries[moved].cell as usize].entry =
                moved as u32;
        }
        if entries[0].factor.is_negative() {
            entries.iter_mut().for_each(|entry| entry.factor = -&entry.factor);
        }
        self.clear_column(row);
    }

    /// Eliminates the basic variable of `row` from all other rows.
    fn clear_column(&mut self, row: RowId) {
        let basic = self.row(row)[0].var;
        for (position, entry) in self.rows[row as usize].iter().enumerate() {
            self.positions[entry.var as usize] = position as u32;
        }
        if self.matched.len() < self.row(row).len() {
            self.matched.resize(self.row(row).len(), 0);
        }
        while let Some(&cell) = self.column(basic).iter().rev().find(|cell| cell.row != row) {
            self.eliminate(row, cell);
        }
        for entry in &self.rows[row as usize] {
            self.positions[entry.var as usize] = ABSENT;
        }
    }

    /// Adds the multiple of `source` to a multiple of the target row that cancels the entry at `target`.
    fn eliminate(&mut self, source: RowId, target: Cell) {
        self.eliminations += 1;
        let (pivot, cancelled) =
            (&self.row(source)[0].factor, &self.row(target.row)[target.entry as usize].factor);
        let (keep, add) = match pivot.gcd(cancelled) {
            Int::Small(1) => (pivot.clone(), -cancelled),
            gcd => (pivot.div_floor(&gcd), -&cancelled.div_floor(&gcd)),
        };
        let is_scaled = !keep.is_one();

        // Downwards, so that the entry which fills a gap is one that is done.
        for position in (0..self.row(target.row).len()).rev() {
            let [from, to] = self
                .rows
                .get_disjoint_mut([source as usize, target.row as usize])
                .expect("two rows");
            let entry = &mut to[position];
            match self.positions[entry.var as usize] {
                ABSENT if is_scaled => entry.factor *= &keep,
                ABSENT => {}
                twin => {
                    self.matched[twin as usize] = self.eliminations;
                    entry.factor =
                        Int::dot(&entry.factor, &keep, &from[twin as usize].factor, &add);
                    if entry.factor.is_zero() {
                        self.remove_entry(target.row, position);
                    }
                }
            }
        }
        for position in 1..self.row(source).len() {
            if self.matched[position] != self.eliminations {
                let entry = &self.row(source)[position];
                self.push_entry(target.row, entry.var, &entry.factor * &add);
            }
        }
        self.reduce(target.row);
    }

    /// Divides a row by the gcd of its coefficients.
    fn reduce(&mut self, row: RowId) {
        let entries = &mut self.rows[row as usize];
        let mut gcd = entries[0].factor.clone();
        for entry in &entries[1..] {
            if gcd.is_one() {
                return;
            }
            gcd = gcd.gcd(&entry.factor);
        }
        if !gcd.is_one() {
            entries.iter_mut().for_each(|entry| entry.factor = entry.factor.div_exact(&gcd));
        }
    }

    #[inline]
    fn push_entry(&mut self, row: RowId, var: VarId, factor: Int) {
        let (entries, column) = (&mut self.rows[row as usize], &mut self.columns[var as usize]);
        entries.push(Entry { var, cell: column.len() as u32, factor });
        column.push(Cell { row, entry: entries.len() as u32 - 1 });
    }

    #[inline]
    fn remove_entry(&mut self, row: RowId, position: usize) {
        let entries = &mut self.rows[row as usize];
        let Entry { var, cell, .. } = entries.swap_remove(position);
        if let Some(moved) = entries.get(position) {
            self.columns[moved.var as usize][moved.cell as usize].entry = position as u32;
        }
        let column = &mut self.columns[var as usize];
        column.swap_remove(cell as usize);
        if let Some(moved) = column.get(cell as usize) {
            self.rows[moved.row as usize][moved.entry as usize].cell = cell;
        }
    }
}

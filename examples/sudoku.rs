//! A backtracking Sudoku solver. A grid has 81 cells, row by row, and 0 stands for an empty one.
//! The small helpers have no contracts: their callers see through them. (Creusot would ask for contracts.)
use creusot_std::prelude::*;

pub type Grid = [u8; 81];

/// Two cells share a row, a column or a box.
#[logic]
pub fn peers(a: Int, b: Int) -> bool {
    a / 9 == b / 9 || a % 9 == b % 9 || (a / 9 / 3 == b / 9 / 3 && a % 9 / 3 == b % 9 / 3)
}

/// No digit occurs twice in a row, a column or a box.
#[logic]
pub fn consistent(grid: Seq<u8>) -> bool {
    pearlite! {
        (forall<a> 0 <= a && a < 81 ==> grid[a]@ <= 9)
            && forall<a, b> 0 <= a && a < b && b < 81 && peers(a, b) && grid[a]@ != 0 ==> grid[a] != grid[b]
    }
}

/// `full` keeps the digits of `start`, and has one in every cell from `first` on.
#[logic]
pub fn completes(full: Seq<u8>, start: Seq<u8>, first: Int) -> bool {
    pearlite! {
        (forall<a> 0 <= a && a < 81 && start[a]@ != 0 ==> full[a] == start[a])
            && forall<a> first <= a && a < 81 ==> full[a]@ != 0
    }
}

fn row(cell: usize) -> usize {
    cell / 9
}

fn column(cell: usize) -> usize {
    cell % 9
}

fn same_box(a: usize, b: usize) -> bool {
    row(a) / 3 == row(b) / 3 && column(a) / 3 == column(b) / 3
}

fn constrains(a: usize, b: usize) -> bool {
    row(a) == row(b) || column(a) == column(b) || same_box(a, b)
}

/// Alone, this could index out of bounds. It is checked at each call instead.
#[cfg_attr(portent, transparent)]
fn holds(grid: &Grid, cell: usize, digit: u8) -> bool {
    grid[cell] == digit
}

#[requires(cell@ < 81)]
#[ensures(result ==> forall<other> 0 <= other && other < 81 && peers(cell@, other) ==> grid@[other] != digit)]
fn fits(grid: &Grid, cell: usize, digit: u8) -> bool {
    #[invariant(forall<other> 0 <= other && other < produced.len() && peers(cell@, other) ==> grid@[other] != digit)]
    for other in 0..81 {
        if constrains(cell, other) && holds(grid, other, digit) {
            return false;
        }
    }
    true
}

#[requires(cell@ <= 81 && consistent(grid@))]
#[ensures(result ==> consistent((^grid)@) && completes((^grid)@, grid@, cell@))]
#[ensures(!result ==> (^grid)@ == grid@)]
fn solve_from(grid: &mut Grid, cell: usize) -> bool {
    if cell == 81 {
        return true;
    }
    if !holds(grid, cell, 0) {
        return solve_from(grid, cell + 1);
    }
    let start = snapshot!(grid@);
    #[invariant(grid@ == *start)]
    for digit in 1..10 {
        if fits(grid, cell, digit) {
            grid[cell] = digit;
            if solve_from(grid, cell + 1) {
                return true;
            }
            grid[cell] = 0;
        }
    }
    false
}

/// Fills in the grid, or leaves it as it was.
#[requires(consistent(grid@))]
#[ensures(result ==> consistent((^grid)@) && completes((^grid)@, grid@, 0))]
#[ensures(!result ==> (^grid)@ == grid@)]
pub fn solve(grid: &mut Grid) -> bool {
    solve_from(grid, 0)
}

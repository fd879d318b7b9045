//! A leaderboard of 100,000 players. Ranks and pages cost O(log n), and visit no other rows.

use indexedset::IndexedSet;
use std::error::Error;

const PAGE_LENGTH: usize = 5;

#[derive(IndexedSet)]
struct Player {
    #[index(primary)]
    name: String,
    #[index(range)]
    score: u32,
}

/// Players with equal scores share a rank.
fn rank(board: &PlayerSet, player: &Player) -> usize {
    board.greater_than_score(&player.score).len() + 1
}

fn print_page(board: &PlayerSet, page: usize) {
    println!("Page {page} of {}", board.len().div_ceil(PAGE_LENGTH));
    for player in board.order_by_descending_score().skip((page - 1) * PAGE_LENGTH).take(PAGE_LENGTH) {
        println!("  {:>6}. {:<12} {:>6}", rank(board, player), player.name, player.score);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let player = |number: u32| Player { name: format!("player{number}"), score: number * 7919 % 60_013 };
    let mut board = PlayerSet::try_from_iter((0..100_000).map(player))?;
    print_page(&board, 1);
    print_page(&board, 9_000);

    println!("player42 has rank {}", rank(&board, &board["player42"]));
    board.modify("player42", |player| player.score += 25_000)?;
    println!("After a good night, rank {}", rank(&board, &board["player42"]));
    println!("{} players have 50,000 points or more", board.range_score(50_000..).len());
    Ok(())
}

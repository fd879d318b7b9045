//! A booking calendar. Compound keys rule out double bookings, and a transaction moves several at once.

use indexedset::{IndexedSet, UpdateError, indexed_methods};
use std::error::Error;

#[derive(IndexedSet, Clone)]
struct Appointment {
    #[index(primary)]
    id: u32,
    room: String,
    team: String,
    day: u8,
    hour: u8,
}

#[indexed_methods]
impl Appointment {
    #[index(unique, range)]
    fn room_time(&self) -> (&str, u8, u8) {
        (&self.room, self.day, self.hour)
    }

    #[index(unique)]
    fn team_time(&self) -> (&str, u8, u8) {
        (&self.team, self.day, self.hour)
    }
}

/// Moves all of a room's appointments on one day to another room, or none of them.
fn relocate(calendar: &mut AppointmentSet, from: &str, day: u8, to: &str) -> Result<(), UpdateError<Appointment>> {
    calendar.transaction(|calendar| {
        let moving: Vec<_> = calendar.starts_with_room_time(&(from, day)).handles().collect();
        for handle in moving {
            calendar.update(handle, |appointment| to.clone_into(&mut appointment.room))?;
        }
        Ok(())
    })
}

fn print(calendar: &AppointmentSet) {
    for Appointment { room, team, day, hour, .. } in calendar.order_by_room_time() {
        println!("  {room:<6} day {day} at {hour:>2}:00  {team}");
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut calendar = AppointmentSet::new();
    let requests =
        [("attic", "sales", 1, 9), ("attic", "legal", 1, 11), ("cellar", "design", 1, 11), ("cellar", "sales", 1, 9)];
    for (id, (room, team, day, hour)) in (1..).zip(requests) {
        if let Err(conflict) = calendar.insert(Appointment { id, room: room.into(), team: team.into(), day, hour }) {
            println!(
                "Request {id} clashes with appointment {} on `{}`.",
                calendar[conflict.existing()].id,
                conflict.index()
            );
        }
    }
    println!(
        "The attic has {} on day 1 before 10:00.",
        calendar.range_room_time(("attic", 1, 0)..("attic", 1, 10)).len()
    );

    if let Err(error) = relocate(&mut calendar, "attic", 1, "cellar") {
        println!("Nothing moves to the cellar: {error}.");
    }
    print(&calendar);

    relocate(&mut calendar, "attic", 1, "garden")?;
    println!("The garden is free.");
    print(&calendar);
    Ok(())
}

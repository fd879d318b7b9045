//! A booking calendar. Interval keys rule out double bookings, and a transaction moves several at once.

use indexedset::{IndexedSet, UpdateError, indexed_methods};
use std::error::Error;
use std::ops::Range;

#[derive(IndexedSet, Clone)]
struct Appointment {
    #[index(primary)]
    id: u32,
    room: String,
    team: String,
    #[index(interval)]
    hours: Range<u8>,
}

#[indexed_methods]
impl Appointment {
    /// With the room in front, only appointments in one room can overlap.
    #[index(interval, unique)]
    fn room_time(&self) -> Range<(&str, u8)> {
        (&*self.room, self.hours.start)..(&*self.room, self.hours.end)
    }

    #[index(interval, unique)]
    fn team_time(&self) -> Range<(&str, u8)> {
        (&*self.team, self.hours.start)..(&*self.team, self.hours.end)
    }
}

/// Moves all of a room's appointments to another room, or none of them.
fn relocate(calendar: &mut AppointmentSet, from: &str, to: &str) -> Result<(), UpdateError<Appointment>> {
    calendar.transaction(|calendar| {
        let moving: Vec<_> = calendar.overlapping_room_time((from, 0)..(from, 24)).handles().collect();
        for handle in moving {
            calendar.update(handle, |appointment| to.clone_into(&mut appointment.room))?;
        }
        Ok(())
    })
}

fn print(calendar: &AppointmentSet) {
    for Appointment { room, team, hours, .. } in calendar.overlapping_room_time(..) {
        println!("  {room:<6} {:>2}:00 to {:>2}:00  {team}", hours.start, hours.end);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut calendar = AppointmentSet::new();
    let requests = [
        ("attic", "sales", 9..11),
        ("attic", "legal", 11..13),
        ("cellar", "design", 12..15),
        ("attic", "design", 10..12),
        ("cellar", "sales", 8..10),
    ];
    for (id, (room, team, hours)) in (1..).zip(requests) {
        if let Err(conflict) = calendar.insert(Appointment { id, room: room.into(), team: team.into(), hours }) {
            let other = calendar[conflict.existing()].id;
            println!("Request {id} overlaps appointment {other} on `{}`.", conflict.index());
        }
    }
    println!("At noon {} rooms are in use.", calendar.containing_hours(&12).len());

    if let Err(error) = relocate(&mut calendar, "attic", "cellar") {
        println!("Nothing moves to the cellar: {error}.");
    }
    print(&calendar);

    relocate(&mut calendar, "attic", "garden")?;
    println!("The garden is free.");
    print(&calendar);
    Ok(())
}

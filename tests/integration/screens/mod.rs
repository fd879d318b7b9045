//! What a list screen asks for: ties, facets, and filters on sets large enough for bit sets.

mod cases;
mod chains;
mod facets;
mod ticket;
mod ties;

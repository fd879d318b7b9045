//! The order of a set itself, for `sequenced` and `order_by`. Without those, rows come in the order of their slots.

pub(crate) mod by_key;
pub(crate) mod in_sequence;
pub(crate) mod keyless;
mod ranks;
pub(crate) mod slot_list;

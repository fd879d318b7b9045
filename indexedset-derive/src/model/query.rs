//! Which queries a key has, and what each is called.

use super::Key;
use super::key_type::Kind;
use super::syntax::generated_at;
use syn::Ident;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Min,
    Max,
}

#[derive(Clone, Copy)]
pub enum Query {
    Get,
    Locate,
    Where,
    WhereAny,
    Single,
    GroupBy,
    Range,
    /// `less_than` and its three siblings: the end that is open, and whether the key itself counts.
    Compared {
        open_end: End,
        or_equal: bool,
    },
    OrderBy,
    OrderByDescending,
    Extreme(End),
    ExtremeRows(End),
    LeadingParts,
    StartsWith,
    FuzzyStartsWith,
    Contains,
    FuzzyContains,
    RemoveWhere,
    RemoveRange,
    Pop(End),
}

impl Key {
    /// Every query in the order of the docs: whether this key has it, and the start of its method's name.
    fn table(&self) -> [(bool, Query, &'static str); 26] {
        use End::{Max, Min};
        use Query::*;
        let flags = &self.flags;
        let (unique, range, prefix, fulltext) =
            (flags.is_unique(), flags.range.is_some(), flags.text_kind().is_some(), flags.fulltext.is_some());
        let has_parts = range && self.compare.is_none() && matches!(self.ty.leaf.kind, Kind::Tuple(_));
        [
            (unique, Get, "get"),
            (unique, Locate, "locate"),
            (true, Where, "where"),
            (true, WhereAny, "where_any"),
            (true, Single, "single"),
            (true, GroupBy, "group_by"),
            (range, Range, "range"),
            (range, Compared { open_end: Min, or_equal: false }, "less_than"),
            (range, Compared { open_end: Min, or_equal: true }, "less_than_or_equal"),
            (range, Compared { open_end: Max, or_equal: false }, "greater_than"),
            (range, Compared { open_end: Max, or_equal: true }, "greater_than_or_equal"),
            (range, OrderBy, "order_by"),
            (range, OrderByDescending, "order_by_descending"),
            (range, Extreme(Min), "min"),
            (range, Extreme(Max), "max"),
            (range, ExtremeRows(Min), "min_by"),
            (range, ExtremeRows(Max), "max_by"),
            (has_parts, LeadingParts, "starts_with"),
            (prefix, StartsWith, "starts_with"),
            (prefix, FuzzyStartsWith, "fuzzy_starts_with"),
            (fulltext, Contains, "contains"),
            (fulltext, FuzzyContains, "fuzzy_contains"),
            (true, RemoveWhere, "remove_where"),
            (range, RemoveRange, "remove_range"),
            (range, Pop(Min), "pop_min"),
            (range, Pop(Max), "pop_max"),
        ]
    }

    /// Its queries, each with its method's name.
    pub fn queries(&self) -> Vec<(Query, Ident)> {
        // The name points at the key, so that go-to-definition leads there.
        let named = |(_, query, verb): (bool, Query, &str)| {
            (query, Ident::new(&format!("{verb}_{}", self.name), generated_at(self.name.span())))
        };
        self.table().into_iter().filter(|row| row.0).map(named).collect()
    }

    /// Those of its methods that a key of another name could have too, as `x` and `by_x` both have `min_by_x`.
    pub fn contested_methods(&self) -> Vec<String> {
        let table = self.table();
        let readings = |method: &str| {
            table.iter().filter(|row| method.strip_prefix(row.2).is_some_and(|rest| rest.starts_with('_'))).count()
        };
        let methods = table.iter().filter(|row| row.0).map(|row| format!("{}_{}", row.2, self.name));
        methods.filter(|method| readings(method) > 1).collect()
    }
}

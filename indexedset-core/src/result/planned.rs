//! The part of `Walk` that all conjunctions share.

/// Writes most of `Walk` for a cursor that has a field `pace`, and a method `parts` that lends its sides.
macro_rules! walk_by_plan {
    () => {
        #[inline]
        fn next(&mut self) -> Option<Id> {
            self.next_from(false)
        }

        #[inline]
        fn next_back(&mut self) -> Option<Id> {
            self.next_from(true)
        }

        #[inline]
        fn next_from(&mut self, back: bool) -> Option<Id> {
            self.pace.next_ready(back).or_else(|| self.nth_from(0, back))
        }

        #[inline]
        fn nth(&mut self, n: usize) -> Option<Id> {
            self.nth_from(n, false)
        }

        #[inline]
        fn nth_back(&mut self, n: usize) -> Option<Id> {
            self.nth_from(n, true)
        }

        #[inline]
        fn fold<T>(mut self, mut state: T, mut f: impl FnMut(T, Id) -> T) -> T {
            let filters = &mut Filters::default();
            let (order, pace, set_len) = self.parts(filters);
            let mut plan = $crate::result::plan::Plan { order, filters, set_len };
            while let Some(id) = pace.next_ready(false).or_else(|| pace.nth(&mut plan, 0, false, true)) {
                state = f(state, id);
            }
            state
        }

        fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
            self.pace.peek(most, back, scratch)
        }

        #[inline]
        fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> Order<'plan> {
            let (mut order, pace, _) = self.parts(filters);
            pace.settle(&mut order);
            order
        }

        #[inline]
        fn settle(&mut self) {
            if self.pace.has_read_ahead() {
                self.split(&mut Filters::default());
            }
        }

        fn exhaust(&mut self) {
            self.split(&mut Filters::default()).side.exhaust();
        }

        fn pass(&mut self, id: Id, back: bool) {
            let order = self.split(&mut Filters::default());
            order.side.pass(id, back != order.is_reversed);
        }

        walk_by_plan! {
            filter_chunk(ids: &[Id], mask: Mask) -> Mask;
            arrange(ids: &mut alloc::vec::Vec<Id>, count: usize, back: bool);
            cut(cut: $crate::result::plan::sides::Cut) -> bool;
            chunks(take: &mut dyn FnMut(&[Id], Mask));
            count() -> usize;
        }
    };
    ($($method:ident($($name:ident: $kind:ty),*) $(-> $output:ty)?;)+) => {$(
        fn $method(&mut self, $($name: $kind),*) $(-> $output)? {
            let filters = &mut Filters::default();
            let (mut order, pace, set_len) = self.parts(filters);
            pace.settle(&mut order);
            $crate::result::plan::Plan { order, filters, set_len }.$method($($name),*)
        }
    )+};
}
pub(super) use walk_by_plan;

/// `Walk::nth_from`, for such a cursor.
macro_rules! nth_by_plan {
    ($cursor:ident, $n:ident, $back:ident) => {{
        let filters = &mut Filters::default();
        let (order, pace, set_len) = $cursor.parts(filters);
        pace.nth(&mut $crate::result::plan::Plan { order, filters, set_len }, $n, $back, false)
    }};
}
pub(super) use nth_by_plan;

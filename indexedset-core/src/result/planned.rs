//! The part of `Walk` that all conjunctions share.

/// Writes most of `Walk` for a cursor that has a field `pace`, and a method `parts` that lends its sides.
///
/// `unless` names a method that may answer `nth_from` with no plan.
macro_rules! walk_by_plan {
    ($(unless $shortcut:ident)?) => {
        #[inline]
        fn next(&mut self) -> Option<Id> {
            self.pace.next_ready(false).or_else(|| self.nth(0))
        }

        #[inline]
        fn next_back(&mut self) -> Option<Id> {
            self.pace.next_ready(true).or_else(|| self.nth_back(0))
        }

        #[inline]
        fn nth(&mut self, n: usize) -> Option<Id> {
            Walk::nth_from(self, n, false)
        }

        #[inline]
        fn nth_back(&mut self, n: usize) -> Option<Id> {
            Walk::nth_from(self, n, true)
        }

        fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
            $(if let Some(found) = self.$shortcut(n, back) {
                return found;
            })?
            let filters = &mut Filters::default();
            let (order, pace, set_len) = self.parts(filters);
            pace.nth(&mut $crate::result::plan::Plan { order, filters, set_len }, n, back, false)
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

        fn peek(&mut self, back: bool, into: &mut [Id]) -> usize {
            $crate::result::chunk::copy_from_end(self.pace.ready(back), false, into)
        }

        #[inline]
        fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> Order<'plan> {
            let (mut order, pace, _) = self.parts(filters);
            pace.settle(&mut order);
            order
        }

        fn exhaust(&mut self) {
            self.split(&mut Filters::default()).side.exhaust();
        }

        fn pass(&mut self, id: Id, back: bool) {
            let order = self.split(&mut Filters::default());
            order.side.pass(id, back != order.is_reversed);
        }

        walk_by_plan! {
            keep(ids: &mut [Id]) -> usize;
            arrange(ids: &mut alloc::vec::Vec<Id>, count: usize, back: bool);
            cut(cut: $crate::result::plan::sides::Cut) -> bool;
            chunks(take: &mut dyn FnMut(&[Id]));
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

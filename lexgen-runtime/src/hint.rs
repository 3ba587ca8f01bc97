/// Marks its caller's branch as unlikely.
#[cold]
#[inline(always)]
pub(crate) fn cold() {}

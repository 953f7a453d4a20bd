//! Huge pages for the heap. On an easy problem, faulting memory in page by page is a tenth of the time;
//! on a hard one, the search misses the TLB less.
//!
//! All of this is advice to the C library and the kernel. If they ignore it, only speed is lost.

/// A block of this size gets a mapping of its own, which grows without a copy and is returned when freed.
const LARGE: usize = 4 << 20;
/// The heap grows in steps of this size, and the first gets the advice. Pages that are never touched cost nothing.
const STEP: usize = 64 << 20;
/// The start of the heap keeps small pages, so that a tiny problem need not clear a huge one.
const SMALL_START: usize = 256 << 10;

/// To be called at the start, while there is one thread.
pub(crate) fn prepare() {
    // SAFETY: the block is freed once and never read, and `sbrk(0)` only asks where the heap ends.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * STEP as libc::c_int);
        libc::mallopt(libc::M_TOP_PAD, STEP as libc::c_int);
        let old_end = libc::sbrk(0) as usize;
        libc::free(std::hint::black_box(libc::malloc(LARGE / 2)));
        advise(old_end + SMALL_START, libc::sbrk(0) as usize);
    }
}

fn advise(start: usize, end: usize) {
    // SAFETY: neither call changes what any memory holds.
    unsafe {
        let start = start & !(libc::sysconf(libc::_SC_PAGESIZE) as usize - 1);
        libc::madvise(start as *mut libc::c_void, end.saturating_sub(start), libc::MADV_HUGEPAGE);
    }
}

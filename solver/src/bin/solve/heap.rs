//! Huge pages for the heap. On an easy problem, faulting memory in page by page is a tenth of the time;
//! on a hard one, the search misses the TLB less.
//!
//! All of this is advice to the C library and the kernel. If they ignore it, only speed is lost.

use std::alloc::{GlobalAlloc, Layout, System};

/// A block of this size gets a mapping of its own, which grows without a copy and is returned when freed.
const LARGE: usize = 4 << 20;
/// The heap grows in steps, and the first gets the advice. Pages that are never touched cost nothing.
const FIRST_STEP: usize = 256 << 20;
const STEP: usize = 64 << 20;
/// The start of the heap keeps small pages, so that a tiny problem need not clear a huge one.
const SMALL_START: usize = 256 << 10;

/// The most that the C library maps beyond a block, before it rounds up to whole pages.
const TRAILER: usize = 16;

/// To be called at the start, while there is one thread.
pub(crate) fn prepare() {
    // SAFETY: the block is freed once and never read, and `sbrk(0)` only asks where the heap ends.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * FIRST_STEP as libc::c_int);
        libc::mallopt(libc::M_TOP_PAD, FIRST_STEP as libc::c_int);
        let old_end = libc::sbrk(0) as usize;
        libc::free(std::hint::black_box(libc::malloc(LARGE / 2)));
        advise(old_end + SMALL_START, libc::sbrk(0) as usize);
        libc::mallopt(libc::M_TOP_PAD, STEP as libc::c_int);
    }
}

/// The system's allocator, with the advice for each mapping that it makes for a large block.
struct Advised;

#[global_allocator]
static ALLOCATOR: Advised = Advised;

// SAFETY: each call is passed on as it is, and its result is returned as it is.
unsafe impl GlobalAlloc for Advised {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    /// Such a block is often sparse, so it keeps small pages.
    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    // Advice for only a part of a mapping would split it, and then it could not grow in place.
    if size >= LARGE && !block.is_null() {
        advise(block as usize, block as usize + size + TRAILER);
    }
    block
}

fn advise(start: usize, end: usize) {
    // SAFETY: neither call changes what any memory holds.
    unsafe {
        let start = start & !(libc::sysconf(libc::_SC_PAGESIZE) as usize - 1);
        libc::madvise(start as *mut libc::c_void, end.saturating_sub(start), libc::MADV_HUGEPAGE);
    }
}

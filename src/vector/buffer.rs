//! Zeroed, aligned storage.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};
use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;
const LEAST_MAPPED: usize = HUGE_PAGE / 4;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([u8; 64]);

enum Storage {
    Heap(Vec<CacheLine>),
    /// Huge pages spare a large buffer most of its page faults, and strided passes their TLB misses.
    Mapped(MmapMut),
}

/// A slice that begins on a cache line. A large one takes memory only once it is written.
pub(crate) struct Buffer<T> {
    storage: Storage,
    len: usize,
    element: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    pub fn zeros(len: usize) -> Self {
        let bytes = len * size_of::<T>();
        let heap =
            || Storage::Heap(vec![CacheLine::zeroed(); bytes.div_ceil(size_of::<CacheLine>())]);
        Self { storage: mapped(bytes).unwrap_or_else(heap), len, element: PhantomData }
    }
}

/// The memory that a buffer of this size takes.
pub(crate) fn buffer_bytes(bytes: f64) -> f64 {
    let page = HUGE_PAGE as f64;
    if bytes < LEAST_MAPPED as f64 { bytes } else { (bytes / page).ceil() * page }
}

fn mapped(bytes: usize) -> Option<Storage> {
    if bytes < LEAST_MAPPED {
        return None;
    }
    let map = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE)).ok()?;
    // Only a hint: ordinary pages give the same results.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Some(Storage::Mapped(map))
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        let all: &[T] = match &self.storage {
            Storage::Heap(lines) => bytemuck::cast_slice(lines),
            Storage::Mapped(map) => bytemuck::cast_slice(map),
        };
        &all[..self.len]
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let all: &mut [T] = match &mut self.storage {
            Storage::Heap(lines) => bytemuck::cast_slice_mut(lines),
            Storage::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        &mut all[..self.len]
    }
}

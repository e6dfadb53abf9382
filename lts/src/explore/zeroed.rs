//! Memory for the tables of states.

use memmap2::MmapMut;

/// A zeroed array, in huge pages where the system has them: random access to small pages misses the TLB as well.
pub(super) enum Zeroed {
    Small(Vec<u64>),
    Mapped(MmapMut),
}

impl Zeroed {
    pub(super) fn new(length: usize) -> Self {
        // What is mapped goes back to the system as soon as it is dropped.
        const MAPPED_FROM: usize = 1 << 15;
        let mapped = if length >= MAPPED_FROM { MmapMut::map_anon(length * 8).ok() } else { None };
        #[cfg(target_os = "linux")]
        if let Some(map) = &mapped {
            // Only a hint.
            let _ = map.advise(memmap2::Advice::HugePage);
        }
        mapped.map_or_else(|| Zeroed::Small(vec![0; length]), Zeroed::Mapped)
    }

    #[inline]
    pub(super) fn words(&mut self) -> &mut [u64] {
        match self {
            Zeroed::Small(words) => words,
            Zeroed::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}

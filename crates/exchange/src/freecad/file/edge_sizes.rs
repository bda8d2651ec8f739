//! The entry in which a Part fillet or chamfer keeps its sizes: a count, and then for each edge its
//! number and two sizes.

const COUNT: usize = 4;
const RECORD: usize = 20;

pub fn read(bytes: &[u8]) -> Vec<(usize, [f64; 2])> {
    let record = |bytes: &[u8]| {
        let (number, sizes) = bytes.split_first_chunk::<4>()?;
        let sizes = [*sizes.first_chunk()?, *sizes.last_chunk()?].map(f64::from_le_bytes);
        Some((u32::from_le_bytes(*number) as usize, sizes))
    };
    bytes.get(COUNT..).unwrap_or_default().chunks_exact(RECORD).filter_map(record).collect()
}

/// Gives some edges other sizes.
pub fn set(bytes: &mut [u8], edges: &[usize], sizes: [f64; 2]) {
    let sizes = sizes.map(f64::to_le_bytes);
    for (at, _) in read(bytes).iter().enumerate().filter(|(_, (edge, _))| edges.contains(edge)) {
        let end = COUNT + (at + 1) * RECORD;
        bytes[end - size_of_val(&sizes)..end].copy_from_slice(sizes.as_flattened());
    }
}

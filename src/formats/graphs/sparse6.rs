//! nauty's sparse6: a colon, the order, and then pairs of a step bit and a vertex.

use super::six_bits::{BIAS, order_bytes, split_order};
use crate::formats::prelude::*;
use crate::graph::Selves;

/// The bits that a vertex takes.
fn width(order: usize) -> u32 {
    usize::BITS - order.saturating_sub(1).leading_zeros()
}

/// Decodes what follows the colon.
pub fn read(line: &[u8]) -> Result<Decoded> {
    let (order, body) = split_order(line)?;
    let width = width(order);
    let mut builder = Builder::default();
    builder.mutual = true;
    let (mut bits, mut held, mut current) = (0u64, 0, 0);
    for (index, byte) in body.iter().enumerate() {
        bits = bits << 6 | u64::from(byte - BIAS);
        held += 6;
        while held > width {
            held -= width + 1;
            current += (bits >> (held + width) & 1) as usize;
            let other = (bits >> held & ((1 << width) - 1)) as usize;
            if other > current {
                current = other;
            } else if current < order {
                builder.edge(other, current)?;
            }
            // Only the padding, which is within the last byte, may run past the last vertex.
            if current >= order && index + 1 < body.len() {
                refuse!("the sparse6 goes on past the last of its {order} vertices");
            }
        }
    }
    if held >= 6 {
        refuse!("the sparse6 ends in the middle of an edge");
    }
    builder.numbered(order, 0)
}

struct Bits {
    line: Vec<u8>,
    /// The unused bits of the last byte.
    free: u32,
}

impl Bits {
    fn push(&mut self, value: usize, width: u32) {
        for place in (0..width).rev() {
            if self.free == 0 {
                self.line.push(BIAS);
                self.free = 6;
            }
            self.free -= 1;
            let last = self.line.len() - 1;
            self.line[last] += ((value >> place & 1) as u8) << self.free;
        }
    }
}

pub fn write(Written { graph, .. }: Written, out: &mut dyn Write) -> io::Result<()> {
    let lists = graph.lists_with(false, Selves::Looped).out;
    let (order, width) = (graph.order(), width(graph.order()));
    let mut bits = Bits { line: [vec![b':'], order_bytes(order)].concat(), free: 0 };
    let mut current = 0;
    for v in graph.vertices() {
        for &u in lists.of(v).iter().take_while(|&&u| u <= v) {
            bits.push(usize::from(v > current), 1);
            if v > current + 1 {
                bits.push(v, width);
                bits.push(0, 1);
            }
            bits.push(u, width);
            current = v;
        }
    }
    // Padding with ones alone would read as a loop at the last vertex.
    if bits.free > width && order == 1 << width && current + 2 == order {
        bits.push(0, 1);
    }
    bits.push(usize::MAX, bits.free);
    bits.line.push(b'\n');
    out.write_all(&bits.line)
}

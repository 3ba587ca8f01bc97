//! Vector scans for loops.
//!
//! **Applies** to a state that leads to itself on some bytes, and to the pair of states that waits
//! for a two-byte end such as `*/`.
//!
//! **Sound** because a scan passes only bytes that would lead back to the state. One that tests the
//! loop's whole class passes all of them, and takes the place of the loop. Otherwise the state's
//! `match` still handles every byte. For a pair, the scan also passes a first byte if the next does
//! the same in both states; neither accepts, so it does not matter which of them that byte is read in.

use crate::flow::nodes::{NodeId, NodeKind, Nodes, Read, Scan};
use crate::support::gather::Collection;
use crate::support::order::Order;
use crate::support::symbols::{SymbolSet, Unit};

/// A pair is rare enough to scan for only if its second byte is one of fewer than this.
const NARROW: usize = 100;
const FEW: usize = 16;

pub fn add(nodes: &mut Nodes) {
    let scans = Vec::of(nodes.ids().map(|id| (id, scan_for(nodes, id))));
    for (id, scan) in scans {
        let (NodeKind::Read(read), Some(scan)) = (&mut nodes[id].kind, scan) else { continue };
        let is_whole = match &scan {
            Scan::While(passed) => *passed == bytes_to(read, id),
            Scan::UntilPair(..) => false,
            _ => true,
        };
        read.arms.retain(|arm| !is_whole || arm.jump.node() != Some(id));
        read.scan = Some(scan);
    }
}

fn bytes_to(read: &Read, target: NodeId) -> SymbolSet {
    read.arms
        .iter()
        .find(|arm| arm.jump.node() == Some(target))
        .map(|arm| arm.symbols.clone())
        .unwrap_or_default()
}

fn scan_for(nodes: &Nodes, id: NodeId) -> Option<Scan> {
    let read = nodes[id].as_read()?;
    let stays = Some(bytes_to(read, id)).filter(|stays| !stays.is_empty())?;
    let leaves = Unit::Byte.all().difference(&stays);
    Some(if let Some(pair) = pair_scan(nodes, id, read, &leaves) {
        pair
    } else if stays.ranges().len() == 1 && stays.len() <= FEW {
        Scan::WhileFew(stays)
    } else if leaves.symbols().all(|byte| matches!(byte as u8, b'\n' | b'\r')) {
        Scan::UntilLineEnd(leaves)
    } else if leaves.ranges().len() <= stays.ranges().len().min(Scan::MAX_RANGES) {
        Scan::Until(leaves)
    } else if stays.len() > FEW
        && stays.ranges().len() <= Scan::MAX_RANGES
        && read.wide_arms.is_empty()
    {
        Scan::WhileMany(stays)
    } else {
        let mut ranges = stays.ranges().to_vec();
        ranges.order_by_key(|range| std::cmp::Reverse(range.high - range.low));
        Scan::While(ranges.into_iter().take(Scan::MAX_RANGES).collect())
    })
}

fn pair_scan(nodes: &Nodes, id: NodeId, body: &Read, first: &SymbolSet) -> Option<Scan> {
    let partner_id = body.arms.iter().find(|arm| arm.symbols == *first)?.jump.node()?;
    let partner = nodes[partner_id].as_read()?;
    let mut alike = bytes_to(partner, id).union(&bytes_to(partner, partner_id).intersection(first));
    if partner.is_wide_total
        && matches!(&partner.wide_arms[..], [arm] if arm.jump.node() == Some(id))
    {
        alike = alike.union(&SymbolSet::range(0x80, 0xFF));
    }
    let second =
        Unit::Byte.all().difference(&alike.difference(&bytes_to(partner, id).intersection(first)));
    let is_small =
        first.ranges().len() + second.ranges().len() <= Scan::MAX_RANGES && second.len() < NARROW;
    (!body.may_end() && !partner.may_end() && is_small)
        .then(|| Scan::UntilPair(first.clone(), second))
}

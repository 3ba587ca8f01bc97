//! Places the nodes and edges of a graph, from left to right.

use std::collections::VecDeque;

use ::layout::core::base::Orientation;
use ::layout::core::format::{ClipHandle, RenderBackend};
pub use ::layout::core::geometry::Point;
use ::layout::core::geometry::Position;
use ::layout::core::style::StyleAttr;
use ::layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use ::layout::topo::layout::VisualGraph;
use lexgen_core::support::graph::{Graph, reachable};
use lexgen_core::support::index::{Id, IdVec, define_id};

/// The time of layout-rs grows steeply with the columns that all links cross together. Past this
/// many, a graph is simply set in columns.
const MAX_CROSSED_COLUMNS: usize = 250;

/// An edge between two different nodes.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label_width: f64,
}

pub struct Layout {
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
}

pub struct Route {
    /// To pass between the ends. The label's place is one of them.
    pub points: Vec<Point>,
    pub label: Point,
}

pub fn lay_out(sizes: &[Point], links: &[Link]) -> Layout {
    let order = depth_first_order(sizes.len(), links);
    let mut ends = Vec::from_iter(links.iter().map(|link| link.ends_in(&order)));
    ends.sort_by_key(|&[first, _]| order[first]);
    let mut columns = vec![0; sizes.len()];
    ends.iter().for_each(|&[first, last]| columns[last] = columns[last].max(columns[first] + 1));
    match ends.iter().map(|&[first, last]| columns[last] - columns[first]).sum() {
        ..=MAX_CROSSED_COLUMNS => untangled(sizes, links, &order),
        _ => in_columns(sizes, links),
    }
}

impl Link {
    fn ends_in(&self, order: &[usize]) -> [usize; 2] {
        if order[self.from] < order[self.to] { [self.from, self.to] } else { [self.to, self.from] }
    }
}

/// Each label is a node of its own, so that it gets room.
fn untangled(sizes: &[Point], links: &[Link], order: &[usize]) -> Layout {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut add = |size, margin| {
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            size,
        );
        element.pos = Position::new(Point::zero(), size, Point::zero(), Point::splat(margin));
        graph.add_node(element)
    };
    let nodes = Vec::from_iter(sizes.iter().map(|&size| add(size, 24.0)));
    let label_size = |link: &Link| Point::new(link.label_width, 16.0);
    let labels = Vec::from_iter(links.iter().map(|link| add(label_size(link), 14.0)));
    // Both halves of a link point away from the start, or a cycle could be broken at its label.
    for (link, &label) in links.iter().zip(&labels) {
        let [first, last] = link.ends_in(order);
        graph.add_edge(Arrow::simple(""), nodes[first], label);
        graph.add_edge(Arrow::simple(""), label, nodes[last]);
    }
    let mut bends = Bends::default();
    graph.do_it(false, false, false, &mut bends);

    let routes = links.iter().zip(labels).zip(bends.0.chunks(2)).map(|((link, label), halves)| {
        let label = graph.pos(label).center();
        let mut points = [&halves[0][..], &[label], &halves[1]].concat();
        if link.ends_in(order)[0] != link.from {
            points.reverse();
        }
        Route { points, label }
    });
    Layout {
        routes: routes.collect(),
        centres: nodes.iter().map(|&node| graph.pos(node).center()).collect(),
    }
}

define_id!(NodeId);

fn successors<'a>(count: usize, links: impl Iterator<Item = &'a Link>) -> Graph<NodeId> {
    let mut successors = IdVec::filled(Vec::new(), count);
    links.for_each(|link| successors[NodeId::new(link.from)].push(NodeId::new(link.to)));
    successors
}

/// Each node's place in an order in which only the edges that close a cycle point back.
fn depth_first_order(count: usize, links: &[Link]) -> Vec<usize> {
    let graph = successors(count, links.iter().rev());
    let order = reachable(&graph, graph.ids());
    let mut places = vec![0; count];
    order.iter().rev().enumerate().for_each(|(place, node)| places[node.index()] = place);
    places
}

/// A column for each distance from the start.
fn in_columns(sizes: &[Point], links: &[Link]) -> Layout {
    const COLUMN_WIDTH: f64 = 420.0;
    let successors = successors(sizes.len(), links.iter());
    let (mut centres, mut heights) = (vec![None; sizes.len()], Vec::new());
    for root in 0..sizes.len() {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((node, column)) = queue.pop_front() {
            if centres[node].is_none() {
                heights.resize(heights.len().max(column + 1), 0.0);
                centres[node] = Some(Point::new(
                    column as f64 * COLUMN_WIDTH,
                    heights[column] + sizes[node].y / 2.0,
                ));
                heights[column] += sizes[node].y + 24.0;
                queue.extend(
                    successors[NodeId::new(node)].iter().map(|next| (next.index(), column + 1)),
                );
            }
        }
    }
    let centres: Vec<Point> = centres.into_iter().flatten().collect();
    let route = |link: &Link| {
        let (from, to) = (centres[link.from], centres[link.to]);
        let aside = if from.x == to.x { COLUMN_WIDTH / 3.0 } else { 0.0 };
        let label = Point::new(from.x * 0.4 + to.x * 0.6 + aside, from.y * 0.4 + to.y * 0.6);
        Route { points: vec![label], label }
    };
    Layout { routes: links.iter().map(route).collect(), centres }
}

/// Keeps the inner points of each arrow that layout-rs would draw, and ignores the rest.
#[derive(Default)]
struct Bends(Vec<Vec<Point>>);

impl RenderBackend for Bends {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        self.0.push(path[1..path.len() - 1].iter().map(|&(_, point)| point).collect());
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

//! A diagram as SVG. Node `i` has the id `n{i}`, and edge `i` has `e{i}`.

use lexgen_core::inspect::diagram::{Diagram, Node, Shape};

use crate::layout::{Layout, Link, Point, lay_out};

const CHARACTER_WIDTH: f64 = 7.5;
const LOOP_HEIGHT: f64 = 38.0;
const LINE_HEIGHT: f64 = 14.0;
const MARGIN: f64 = 16.0;

const HEAD: &str = r##"<style>
svg { background: #fff }
svg text { font: 12px monospace; text-anchor: middle; dominant-baseline: central; fill: #1c2430; white-space: pre }
.node circle, .node rect { fill: #fff; stroke: #44506a; stroke-width: 1.3 }
.edge path { fill: none; stroke: #8a94a8; stroke-width: 1.3; marker-end: url(#arrow) }
.edge text { paint-order: stroke; stroke: #fff; stroke-width: 7; stroke-linejoin: round }
</style>
<marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 5L0 10z" fill="context-stroke"/></marker>
"##;

/// For text and attributes, in SVG and HTML.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

fn text(at: Point, text: &str) -> String {
    format!(r#"<text x="{:.0}" y="{:.0}">{}</text>"#, at.x, at.y, escape(text))
}

/// A node's outline, around its centre.
#[derive(Clone, Copy)]
enum Outline {
    Circle { radius: f64 },
    Box { half: Point },
}

impl Outline {
    fn of(node: &Node) -> Self {
        let half_width = node.lines().iter().map(|line| width(line)).fold(0.0, f64::max) / 2.0;
        match node.shape {
            Shape::Test => Self::Box { half: Point::new(half_width + 8.0, 20.0) },
            Shape::Accepting => Self::Circle { radius: (half_width + 11.0).max(25.0) },
            Shape::Plain => Self::Circle { radius: (half_width + 7.0).max(17.0) },
        }
    }

    fn half(self) -> Point {
        match self {
            Self::Circle { radius } => Point::splat(radius),
            Self::Box { half } => half,
        }
    }

    /// Where the line from the centre to `target` leaves it.
    fn exit(self, centre: Point, target: Point) -> Point {
        let way = target.sub(centre);
        let reach = match self {
            Self::Circle { radius } => way.length() / radius,
            Self::Box { half } => (way.x.abs() / half.x).max(way.y.abs() / half.y),
        };
        centre.add(way.scale(1.0 / reach.max(f64::EPSILON)))
    }
}

pub fn draw(diagram: &Diagram) -> String {
    let Diagram { nodes, edges, starts } = diagram;
    // The label of each start is laid out as one more node.
    let start_outlines = starts
        .iter()
        .map(|start| Outline::Box { half: Point::new(width(&start.label) / 2.0 + 4.0, 8.0) });
    let outlines: Vec<Outline> = start_outlines.chain(nodes.iter().map(Outline::of)).collect();
    let place = |node: usize| starts.len() + node;
    let mut sizes: Vec<Point> = outlines.iter().map(|outline| outline.half().scale(2.0)).collect();
    let mut links = Vec::from_iter(starts.iter().enumerate().map(|(from, start)| Link {
        from,
        to: place(start.node),
        label_width: 0.0,
    }));
    for edge in edges {
        let (from, to) = (place(edge.from), place(edge.to));
        if from == to {
            sizes[from] = Point::new(
                sizes[from].x.max(width(&edge.label)),
                outlines[from].half().y * 2.0 + LOOP_HEIGHT * 2.0,
            );
        } else {
            links.push(Link { from, to, label_width: width(&edge.label) });
        }
    }
    let layout = lay_out(&sizes, &links);
    let Layout { centres, routes } = &layout;

    let mut curves = links.iter().zip(routes).map(|(link, route)| {
        let first = outlines[link.from].exit(centres[link.from], route.points[0]);
        let last = outlines[link.to].exit(centres[link.to], route.points[route.points.len() - 1]);
        (curve(&[&[first], &route.points[..], &[last]].concat()), route.label)
    });
    let mut body = String::new();
    for ((start, centre), (path, _)) in starts.iter().zip(centres).zip(&mut curves) {
        body +=
            &format!("<g class=\"edge\"><path d=\"{path}\"/>{}</g>\n", text(*centre, &start.label));
    }
    for (index, edge) in edges.iter().enumerate() {
        let own = if edge.from == edge.to { None } else { curves.next() };
        let (path, label) =
            own.unwrap_or_else(|| self_loop(centres[place(edge.from)], outlines[place(edge.from)]));
        body += &format!(
            "<g class=\"edge\" id=\"e{index}\"><path d=\"{path}\"/>{}</g>\n",
            text(label, &edge.label)
        );
    }
    for (index, node) in nodes.iter().enumerate() {
        body += &format!(
            "<g class=\"node\" id=\"n{index}\">{}</g>\n",
            draw_node(node, centres[place(index)])
        );
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {}>\n{HEAD}{body}</svg>\n",
        frame(&layout, &sizes, &links)
    )
}

fn draw_node(node: &Node, centre: Point) -> String {
    let circle = |radius: f64| {
        format!(r#"<circle cx="{:.0}" cy="{:.0}" r="{radius:.0}"/>"#, centre.x, centre.y)
    };
    let shape = match Outline::of(node) {
        Outline::Circle { radius } if node.shape == Shape::Accepting => {
            circle(radius) + &circle(radius - 4.0)
        }
        Outline::Circle { radius } => circle(radius),
        Outline::Box { half } => {
            let (corner, size) = (centre.sub(half), half.scale(2.0));
            format!(
                r#"<rect x="{:.0}" y="{:.0}" width="{:.0}" height="{:.0}"/>"#,
                corner.x, corner.y, size.x, size.y
            )
        }
    };
    let lines = node.lines();
    let top = centre.y - (lines.len() - 1) as f64 * LINE_HEIGHT / 2.0;
    let line = |(index, line): (usize, &String)| {
        text(Point::new(centre.x, top + index as f64 * LINE_HEIGHT), line)
    };
    shape + &String::from_iter(lines.iter().enumerate().map(line))
}

fn pair(point: Point) -> String {
    format!("{:.0} {:.0}", point.x, point.y)
}

/// A smooth path through the points. A handle is a share of its own stretch, so none overshoots.
fn curve(points: &[Point]) -> String {
    let last = points.len() - 1;
    let direction = |at: usize| {
        let chord = points[last.min(at + 1)].sub(points[at.saturating_sub(1)]);
        let is_level = at > 0
            && at < last
            && (points[at].x - points[at - 1].x) * (points[at + 1].x - points[at].x) > 0.0;
        if is_level {
            Point::new(chord.x.signum(), 0.0)
        } else {
            chord.scale(1.0 / chord.length().max(1.0))
        }
    };
    let stretch = |at: usize| {
        let (from, to) = (points[at], points[at + 1]);
        let reach = ((to.x - from.x).abs() * 0.5).min(to.distance_to(from) / 3.0);
        let handles =
            [from.add(direction(at).scale(reach)), to.sub(direction(at + 1).scale(reach)), to];
        format!("C{}", handles.map(pair).join(" "))
    };
    format!("M{}{}", pair(points[0]), String::from_iter((0..last).map(stretch)))
}

/// The path, and the place of its label.
fn self_loop(centre: Point, outline: Outline) -> (String, Point) {
    let top = centre.y - outline.half().y;
    let [left, right] = [-20.0, 20.0].map(|dx| Point::new(centre.x + dx, top - 32.0));
    let points = [left, right, outline.exit(centre, right)].map(pair).join(" ");
    (format!("M{}C{points}", pair(outline.exit(centre, left))), Point::new(centre.x, top - 32.0))
}

/// The attributes that give the picture its extent.
fn frame(layout: &Layout, sizes: &[Point], links: &[Link]) -> String {
    let labels = layout.routes.iter().zip(links).flat_map(|(route, link)| {
        let size = Point::new(link.label_width, LINE_HEIGHT);
        route.points.iter().map(move |&point| (point, size))
    });
    let (mut low, mut high) = (Point::splat(f64::INFINITY), Point::splat(f64::NEG_INFINITY));
    for (centre, size) in layout.centres.iter().copied().zip(sizes.iter().copied()).chain(labels) {
        let half = size.scale(0.5).add(Point::splat(MARGIN));
        low = Point::new(low.x.min(centre.x - half.x), low.y.min(centre.y - half.y));
        high = Point::new(high.x.max(centre.x + half.x), high.y.max(centre.y + half.y));
    }
    let size = high.sub(low);
    format!(
        r#"width="{:.0}" height="{:.0}" viewBox="{} {}""#,
        size.x,
        size.y,
        pair(low),
        pair(size)
    )
}

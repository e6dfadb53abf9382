//! Draws a graph as SVG. The `layout` crate places it; the markup is written here, so that a page can style it.

use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::{Edge, Graph, Label};

/// The most states, and the most transitions, of a graph that can be read as a picture.
pub const READABLE: (usize, usize) = (60, 150);
const LONGEST_LABEL: usize = 40;

const STYLE: &str = ".lts circle,.lts path.edge{fill:none;stroke:currentColor;stroke-width:1.3}\
.lts .initial{stroke-width:3.5}\
.lts text{fill:currentColor;font:13px ui-monospace,monospace;text-anchor:middle;dominant-baseline:central}\
.lts .internal{stroke-dasharray:4 3}.lts path.marked{stroke:#d6402b;stroke-width:2.6}";

/// Text as it must be written in XML or HTML, in an element or in a quoted attribute.
pub fn escape(text: &str) -> String {
    let tame = text.replace(
        |character: char| {
            character.is_control() && !"\n\t".contains(character) || "\u{fffe}\u{ffff}".contains(character)
        },
        "\u{fffd}",
    );
    tame.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

#[derive(Default)]
struct Canvas {
    markup: String,
    /// The left, top, right and bottom of all that is drawn.
    extent: [f64; 4],
}

impl Canvas {
    fn cover(&mut self, at: Point, margin: Point) {
        let [left, top, right, bottom] = self.extent;
        self.extent = [
            left.min(at.x - margin.x),
            top.min(at.y - margin.y),
            right.max(at.x + margin.x),
            bottom.max(at.y + margin.y),
        ];
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, at: Point, size: Point, _: &StyleAttr, class: Option<String>) {
        self.cover(at, size);
        let _ = writeln!(
            self.markup,
            r#"<circle class="{}" cx="{:.0}" cy="{:.0}" r="{:.0}"/>"#,
            class.unwrap_or_default(),
            at.x,
            at.y,
            size.x / 2.0
        );
    }

    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        self.cover(at, Point::new(4.5 * text.chars().count() as f64, 12.0));
        if !text.is_empty() {
            let _ = writeln!(self.markup, r#"<text x="{:.0}" y="{:.0}">{}</text>"#, at.x, at.y, escape(text));
        }
    }

    /// The first pair is a point and its handle; each other is a handle and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (head_at_start, _): (bool, bool),
        look: &StyleAttr,
        class: Option<String>,
        text: &str,
    ) {
        let mut curve = String::new();
        for (at, &(one, other)) in path.iter().enumerate() {
            for point in [one, other] {
                self.cover(point, Point::new(6.0, 6.0));
            }
            let (before, between) = [("M", " C"), (" ", " ")].get(at).copied().unwrap_or((" S", " "));
            let _ = write!(curve, "{before}{:.0},{:.0}{between}{:.0},{:.0}", one.x, one.y, other.x, other.y);
        }
        let head = if head_at_start { "start" } else { "end" };
        let _ = writeln!(
            self.markup,
            r#"<path class="edge {}" d="{curve}" marker-{head}="url(#head)"/>"#,
            class.unwrap_or_default()
        );
        self.draw_text(path[path.len() / 2].0, text, look);
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

/// The picture of a complete graph, with some edges marked; nothing if it is too large to read. Edges between the same
/// two states share an arrow.
pub fn draw(graph: &Graph, marked: &[(usize, Edge)]) -> Option<String> {
    let (most_states, most_transitions) = READABLE;
    if graph.states() > most_states || graph.transitions() > most_transitions {
        return None;
    }
    let mut picture = VisualGraph::new(Orientation::TopToBottom);
    let circles: Vec<_> = (0..graph.states()).map(|state| picture.add_node(circle(state))).collect();
    for state in 0..graph.states() {
        let is_marked = |edge: Edge| marked.contains(&(state, edge));
        let mut edges = graph.edges(state).to_vec();
        edges.sort_by_key(|&edge| (edge.target, is_marked(edge)));
        for same in edges.chunk_by(|&a, &b| a.target == b.target && is_marked(a) == is_marked(b)) {
            let mut class = String::new();
            if same.iter().all(|edge| edge.label == Label::TAU) {
                class += "internal ";
            }
            if is_marked(same[0]) {
                class += "marked";
            }
            let arrow = Arrow::simple_with_properties(&caption(graph, same), class);
            picture.add_edge(arrow, circles[state], circles[same[0].target as usize]);
        }
    }
    let mut canvas = Canvas::default();
    picture.do_it(false, false, false, &mut canvas);
    Some(document(&canvas, graph.states()))
}

fn circle(state: usize) -> Element {
    let shape = ShapeKind::new_circle(&state.to_string());
    let class = if state == 0 { "initial" } else { "" };
    Element::create_with_properties(shape, StyleAttr::simple(), Orientation::LeftToRight, Point::new(30.0, 30.0), class)
}

/// The text on the arrow that some edges share.
fn caption(graph: &Graph, edges: &[Edge]) -> String {
    let actions: Vec<String> = edges.iter().map(|edge| graph.labels[edge.label].to_string()).collect();
    let mut text = actions.join(", ").replace(['\n', '\t'], " ");
    if let Some((cut, _)) = text.char_indices().nth(LONGEST_LABEL) {
        text.replace_range(cut.., "...");
    }
    text
}

fn document(Canvas { markup, extent }: &Canvas, states: usize) -> String {
    let [left, top, right, bottom] = *extent;
    let width = right - left;
    let height = bottom - top;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"lts\" role=\"img\" \
         aria-label=\"A graph of {states} states\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\">\n<style>{STYLE}</style>\n\
         <marker id=\"head\" markerUnits=\"userSpaceOnUse\" markerWidth=\"10\" markerHeight=\"8\" \
         refX=\"9\" refY=\"4\" orient=\"auto-start-reverse\">\
         <path d=\"M0,0L10,4L0,8z\" fill=\"currentColor\"/></marker>\n{markup}</svg>\n"
    )
}

/* Joins the links of each stroke into one path.

   The graph says which links make up a stroke, but not in which order. That is plain, unless the
   stroke passes a node twice, as in an 8 or a 6. So the pen takes the straightest way on at each
   node. If it then comes to a stop with links left over, those are loops, and each is spliced in at
   the node where it was passed by. This is Hierholzer's way to find an Euler trail. */
#include "plot.h"

#include <stdlib.h>

/* One end of a link, and so a way to leave a node. */
typedef struct way {
    size_t stroke, node, link;
    bool from_target;
} way;

typedef struct chainer {
    const thin_graph *graph;
    way *ways; /* sorted by stroke, and then by node */
    size_t way_count;
    bool *drawn;         /* per link */
    way *walked, *trail; /* room for a way for each link */
    plot plot;
} chainer;

static int compare_ways(const void *first, const void *second) {
    const way *const a = first, *const b = second;
    const size_t keys[][2] = {{a->stroke, b->stroke},
                              {a->node, b->node},
                              {a->link, b->link},
                              {a->from_target, b->from_target}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* The same link from its other end. */
static way way_back(const thin_graph *graph, way w) {
    const thin_link *const link = &graph->links[w.link];
    return (way){w.stroke, w.from_target ? link->source : link->target, w.link, !w.from_target};
}

static const thin_point *point_along(const thin_graph *graph, way w, size_t steps) {
    const thin_link *const link = &graph->links[w.link];
    return &link->points[w.from_target ? link->point_count - 1 - steps : steps];
}

/* A unit vector, or zeros. It leads to the first point beyond the node's radius, since lines bend
   inside a junction. */
static void find_direction(const thin_graph *graph, way w, double direction[3]) {
    const thin_point *const node = point_along(graph, w, 0);
    const size_t count = graph->links[w.link].point_count;
    double length = 0;
    for (size_t i = 1; i == 1 || (i < count - 1 && length <= node->radius); i++) {
        for (int k = 0; k < 3; k++)
            direction[k] = point_along(graph, w, i)->position[k] - node->position[k];
        length = distance_between(direction, (double[3]){0});
    }
    for (int k = 0; length > 0 && k < 3; k++)
        direction[k] /= length;
}

static bool leave_alike(way a, way b) {
    return a.stroke == b.stroke && a.node == b.node;
}

/* The first of the ways by which the stroke leaves the node. */
static size_t first_alike(const chainer *c, way w) {
    const way *found = bsearch(&w, c->ways, c->way_count, sizeof w, compare_ways);
    while (found > c->ways && leave_alike(found[-1], w))
        found--;
    return (size_t)(found - c->ways);
}

/* Of the ways still to be drawn, the one most opposite to `back`; NULL if there is none. */
static const way *way_on(const chainer *c, way back) {
    const way *best = NULL;
    double behind[3], ahead[3], least = HUGE_VAL;
    find_direction(c->graph, back, behind);
    for (size_t i = first_alike(c, back); i < c->way_count && leave_alike(c->ways[i], back); i++) {
        if (c->drawn[c->ways[i].link])
            continue;
        find_direction(c->graph, c->ways[i], ahead);
        const double cosine = behind[0] * ahead[0] + behind[1] * ahead[1] + behind[2] * ahead[2];
        if (cosine < least) {
            least = cosine;
            best = &c->ways[i];
        }
    }
    return best;
}

/* Fills `trail` with the ways that draw the stroke backwards, and returns their number. A way moves
   there from `walked` when nothing is left to draw at its far end. */
static size_t find_trail(const chainer *c, way start) {
    size_t walked = 0, count = 0;
    const way *next = &start;
    while (next || walked > 0) {
        if (next) {
            c->drawn[next->link] = true;
            c->walked[walked++] = *next;
        } else {
            c->trail[count++] = way_back(c->graph, c->walked[--walked]);
        }
        next = way_on(c, walked ? way_back(c->graph, c->walked[walked - 1]) : start);
    }
    return count;
}

static void add_to_path(plot *p, const thin_point *point) {
    p->points = grow((void *)p->points, p->point_count, sizeof(const thin_point *));
    p->points[p->point_count++] = point;
    p->paths[p->path_count - 1].count++;
}

static void begin_path(plot *p) {
    p->paths = grow(p->paths, p->path_count, sizeof *p->paths);
    p->paths[p->path_count++] = (pen_path){.first = p->point_count, .entry = p->point_count};
}

/* Each link gives all its points but the last, which is the first of the next. */
static void draw_from(chainer *c, way start) {
    const size_t count = find_trail(c, start);
    begin_path(&c->plot);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k + 1 < c->graph->links[c->trail[i].link].point_count; k++)
            add_to_path(&c->plot, point_along(c->graph, c->trail[i], k));
    const way end = way_back(c->graph, c->trail[count - 1]);
    if (end.node == c->trail[0].node)
        c->plot.paths[c->plot.path_count - 1].closed = true;
    else
        add_to_path(&c->plot, point_along(c->graph, end, 0));
}

/* An open stroke must begin at a node that it leaves by an odd number of ways, and best at a free
   end, where there is no doubt which to take. The strokes that are then left are closed. */
static void draw_strokes(chainer *c) {
    enum { FREE_ENDS, OTHER_ENDS, ANYWHERE };
    for (int starts = FREE_ENDS; starts <= ANYWHERE; starts++)
        for (size_t i = 0, count; i < c->way_count; i += count) {
            for (count = 1;
                 i + count < c->way_count && leave_alike(c->ways[i + count], c->ways[i]);)
                count++;
            const bool suits = starts == FREE_ENDS ? count == 1 : starts == ANYWHERE || count % 2;
            if (suits && !c->drawn[c->ways[i].link])
                draw_from(c, c->ways[i]);
        }
}

plot chain_strokes(const thin_graph *graph) {
    chainer c = {.graph = graph,
                 .ways = allocate(graph->link_count, 2 * sizeof(way)),
                 .drawn = allocate(graph->link_count, sizeof(bool)),
                 .walked = allocate(graph->link_count, sizeof(way)),
                 .trail = allocate(graph->link_count, sizeof(way))};
    for (size_t i = 0; i < graph->link_count; i++) {
        const way out = {graph->links[i].stroke, graph->links[i].source, i, false};
        c.ways[c.way_count++] = out;
        c.ways[c.way_count++] = way_back(graph, out);
    }
    qsort(c.ways, c.way_count, sizeof *c.ways, compare_ways);
    draw_strokes(&c);
    for (size_t i = 0; i < graph->node_count; i++)
        if (graph->nodes[i].degree == 0) {
            begin_path(&c.plot);
            add_to_path(&c.plot, &graph->nodes[i].point);
        }
    release(c.ways);
    release(c.drawn);
    release(c.walked);
    release(c.trail);
    return c.plot;
}

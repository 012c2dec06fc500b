/* The tree is complete and implicit: node n has the children 2n and 2n + 1, and halves its range of
 * `order` at the median of the axis on which the centres spread most. */
#include "base/boxes.h"

#include <string.h>

enum {
    LEAF_SIZE = 8,
    FEW_BOXES = 48, /* up to here, trying every pair beats building a tree */
};

static double centre(const ndt_box_tree *tree, uint32_t at, int axis) {
    const double *box = ndt_box(tree->boxes, tree->order[at]);
    return box[axis] + box[tree->boxes.dimension + axis];
}

static double *node_box(const ndt_box_tree *tree, size_t node) {
    return tree->nodes + 2 * (size_t)tree->boxes.dimension * node;
}

static int widest_axis(const ndt_box_tree *tree, uint32_t from, uint32_t to) {
    int widest = 0;
    double width = -1;
    for (int axis = 0; axis < tree->boxes.dimension; axis++) {
        double low = centre(tree, from, axis), high = low;
        for (uint32_t at = from + 1; at < to; at++) {
            double value = centre(tree, at, axis);
            low = NDT_MIN(low, value);
            high = NDT_MAX(high, value);
        }
        if (high - low > width) {
            width = high - low;
            widest = axis;
        }
    }
    return widest;
}

/* Hoare's selection, with scattered pivots so that no regular input is slow. */
static void select_median(ndt_box_tree *tree, uint32_t from, uint32_t to, int axis) {
    int64_t low = from, high = (int64_t)to - 1, middle = from + (to - from) / 2;
    for (uint64_t scatter = to; low < high;) {
        scatter = scatter * 6364136223846793005U + 1442695040888963407U;
        uint64_t offset = ((scatter >> 32) * (uint64_t)(high - low + 1)) >> 32;
        double pivot = centre(tree, (uint32_t)((uint64_t)low + offset), axis);
        int64_t left = low, right = high;
        while (left <= right) {
            while (centre(tree, (uint32_t)left, axis) < pivot) {
                left++;
            }
            while (centre(tree, (uint32_t)right, axis) > pivot) {
                right--;
            }
            if (left <= right) {
                uint32_t swapped = tree->order[left];
                tree->order[left++] = tree->order[right];
                tree->order[right--] = swapped;
            }
        }
        low = right < middle ? left : low;
        high = middle < left ? right : high;
    }
}

static void enclose(double *box, const double *other, int dimension) {
    ndt_box_widen(box, other, dimension);
    ndt_box_widen(box, other + dimension, dimension);
}

static void build_node(ndt_box_tree *tree, size_t node, uint32_t from, uint32_t to) {
    int dimension = tree->boxes.dimension;
    double *box = node_box(tree, node);
    if (node >> tree->depth) {
        ndt_box_start(box, ndt_box(tree->boxes, tree->order[from]), dimension);
        for (uint32_t at = from; at < to; at++) {
            enclose(box, ndt_box(tree->boxes, tree->order[at]), dimension);
        }
        return;
    }
    uint32_t middle = from + (to - from) / 2;
    select_median(tree, from, to, widest_axis(tree, from, to));
    build_node(tree, 2 * node, from, middle);
    build_node(tree, 2 * node + 1, middle, to);
    memcpy(box, node_box(tree, 2 * node), 2 * (size_t)dimension * sizeof *box);
    enclose(box, node_box(tree, 2 * node + 1), dimension);
}

ndt_status ndt_box_tree_build(ndt_arena *arena, ndt_boxes boxes, ndt_box_tree *tree) {
    *tree = (ndt_box_tree){.boxes = boxes};
    if (boxes.count <= FEW_BOXES) {
        return NDT_OK;
    }
    while (boxes.count >> tree->depth > LEAF_SIZE) {
        tree->depth++;
    }
    tree->order = NDT_NEW(arena, uint32_t, boxes.count);
    tree->nodes = NDT_NEW(arena, double, (4 * (size_t)boxes.dimension) << tree->depth);
    if (!tree->order || !tree->nodes) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < boxes.count; i++) {
        tree->order[i] = i;
    }
    build_node(tree, 1, 0, boxes.count);
    return NDT_OK;
}

/* A node with the part of `order` that it covers. */
typedef struct branch {
    const ndt_box_tree *tree;
    size_t node;
    uint32_t from, to;
} branch;

static branch root(const ndt_box_tree *tree) {
    return (branch){tree, 1, 0, tree->boxes.count};
}

static bool is_leaf(branch at) {
    return at.node >> at.tree->depth;
}

static branch child(branch at, bool upper) {
    uint32_t middle = at.from + (at.to - at.from) / 2;
    return (branch){at.tree, 2 * at.node + upper, upper ? middle : at.from, upper ? at.to : middle};
}

static bool search(branch at, const double *query, ndt_box_visitor *visit, void *data) {
    ndt_boxes boxes = at.tree->boxes;
    if (!ndt_boxes_meet(node_box(at.tree, at.node), query, boxes.dimension)) {
        return true;
    }
    if (!is_leaf(at)) {
        return search(child(at, false), query, visit, data) &&
               search(child(at, true), query, visit, data);
    }
    for (uint32_t i = at.from; i < at.to; i++) {
        uint32_t box = at.tree->order[i];
        if (ndt_boxes_meet(ndt_box(boxes, box), query, boxes.dimension) && !visit(data, box)) {
            return false;
        }
    }
    return true;
}

bool ndt_box_tree_search(const ndt_box_tree *tree, const double *query, ndt_box_visitor *visit,
                         void *data) {
    if (tree->nodes) {
        return search(root(tree), query, visit, data);
    }
    ndt_boxes boxes = tree->boxes;
    for (uint32_t box = 0; box < boxes.count; box++) {
        if (ndt_boxes_meet(ndt_box(boxes, box), query, boxes.dimension) && !visit(data, box)) {
            return false;
        }
    }
    return true;
}

static bool pair_leaves(branch a, branch b, ndt_box_pair_visitor *visit, void *data) {
    int dimension = a.tree->boxes.dimension;
    bool one_tree = a.tree == b.tree;
    for (uint32_t i = a.from; i < a.to; i++) {
        uint32_t first = a.tree->order[i];
        const double *box = ndt_box(a.tree->boxes, first);
        for (uint32_t j = one_tree && a.node == b.node ? i + 1 : b.from; j < b.to; j++) {
            uint32_t second = b.tree->order[j];
            bool swap = one_tree && second < first;
            if (ndt_boxes_meet(box, ndt_box(b.tree->boxes, second), dimension) &&
                !visit(data, swap ? second : first, swap ? first : second)) {
                return false;
            }
        }
    }
    return true;
}

static bool pair_branches(branch a, branch b, ndt_box_pair_visitor *visit, void *data) {
    if (!ndt_boxes_meet(node_box(a.tree, a.node), node_box(b.tree, b.node),
                        a.tree->boxes.dimension)) {
        return true;
    }
    if (is_leaf(a) && is_leaf(b)) {
        return pair_leaves(a, b, visit, data);
    }
    if (a.tree == b.tree && a.node == b.node) {
        branch lower = child(a, false), upper = child(a, true);
        return pair_branches(lower, lower, visit, data) &&
               pair_branches(lower, upper, visit, data) && pair_branches(upper, upper, visit, data);
    }
    if (is_leaf(b) || (!is_leaf(a) && a.to - a.from >= b.to - b.from)) {
        return pair_branches(child(a, false), b, visit, data) &&
               pair_branches(child(a, true), b, visit, data);
    }
    return pair_branches(a, child(b, false), visit, data) &&
           pair_branches(a, child(b, true), visit, data);
}

/* Inlined with a constant dimension, the comparison unrolls. */
static inline void try_all_pairs(ndt_boxes first, ndt_boxes second, bool same, int dimension,
                                 ndt_box_pair_visitor *visit, void *data) {
    for (uint32_t a = 0; a < first.count; a++) {
        const double *box = ndt_box(first, a);
        for (uint32_t b = same ? a + 1 : 0; b < second.count; b++) {
            if (ndt_boxes_meet(box, ndt_box(second, b), dimension) && !visit(data, a, b)) {
                return;
            }
        }
    }
}

/* One box of a tree without nodes, looked up in the other tree. */
typedef struct lookup {
    uint32_t box;
    bool comes_first;
    ndt_box_pair_visitor *visit;
    void *data;
} lookup;

static bool visit_found(void *data, uint32_t found) {
    const lookup *query = data;
    return query->comes_first ? query->visit(query->data, query->box, found)
                              : query->visit(query->data, found, query->box);
}

void ndt_box_tree_pairs(const ndt_box_tree *first, const ndt_box_tree *second,
                        ndt_box_pair_visitor *visit, void *data) {
    if (first->nodes && second->nodes) {
        pair_branches(root(first), root(second), visit, data);
    } else if (first->nodes || second->nodes) {
        lookup query = {0, !first->nodes, visit, data};
        ndt_boxes few = query.comes_first ? first->boxes : second->boxes;
        branch many = root(query.comes_first ? second : first);
        while (query.box < few.count &&
               search(many, ndt_box(few, query.box), visit_found, &query)) {
            query.box++;
        }
    } else if (first->boxes.dimension == 3) {
        try_all_pairs(first->boxes, second->boxes, first == second, 3, visit, data);
    } else {
        try_all_pairs(first->boxes, second->boxes, first == second, first->boxes.dimension, visit,
                      data);
    }
}

ndt_status ndt_box_pairs(ndt_arena *arena, ndt_boxes boxes, ndt_box_pair_visitor *visit,
                         void *data) {
    ndt_box_tree tree;
    NDT_TRY(ndt_box_tree_build(arena, boxes, &tree));
    ndt_box_tree_pairs(&tree, &tree, visit, data);
    return NDT_OK;
}

ndt_status ndt_box_pairs_between(ndt_arena *arena, ndt_boxes first, ndt_boxes second,
                                 ndt_box_pair_visitor *visit, void *data) {
    ndt_box_tree trees[2] = {{.boxes = first}, {.boxes = second}};
    if (NDT_MIN(first.count, second.count) > FEW_BOXES) {
        NDT_TRY(ndt_box_tree_build(arena, first, &trees[0]));
        NDT_TRY(ndt_box_tree_build(arena, second, &trees[1]));
    }
    ndt_box_tree_pairs(&trees[0], &trees[1], visit, data);
    return NDT_OK;
}

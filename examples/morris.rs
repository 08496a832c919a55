//! Morris traversal: a binary tree in order, with no stack. Before it goes down to the left of a node, it points the
//! last node of that subtree back at it, and it removes this thread on the way up.
//! Proofs name a node by its position in the order, which is also where its permission lies in a ghost sequence.
// portent: slow
use creusot_std::{ghost::perm::Perm, prelude::*};
use std::ptr::null;

struct Node<T> {
    value: T,
    left: *const Node<T>,
    right: *const Node<T>,
}

/// The sizes of a node's subtrees, and how far away their roots are in the order.
struct Reach {
    before: Int,
    after: Int,
    left: Int,
    right: Int,
}

struct Nodes<T> {
    permissions: Ghost<Seq<Box<Perm<*const Node<T>>>>>,
    shape: Snapshot<Seq<Reach>>,
}

/// Where the subtree of node `i` starts.
#[logic]
fn first(shape: Seq<Reach>, i: Int) -> Int {
    i - shape[i].before
}

#[logic]
fn last(shape: Seq<Reach>, i: Int) -> Int {
    i + shape[i].after
}

/// The children of node `i` cover its two sides. Without a right child, it is the end of the next node's left side.
#[logic]
fn fits(shape: Seq<Reach>, i: Int) -> bool {
    let (left, right) = (i - shape[i].left, i + shape[i].right);
    0 <= first(shape, i)
        && first(shape, i) <= i
        && i <= last(shape, i)
        && last(shape, i) < shape.len()
        && (first(shape, i) == i
            || first(shape, i) <= left
                && left < i
                && first(shape, left) == first(shape, i)
                && last(shape, left) == i - 1)
        && if i < last(shape, i) {
            i < right && right <= last(shape, i) && first(shape, right) == i + 1 && last(shape, right) == last(shape, i)
        } else {
            i + 1 == shape.len() || first(shape, i + 1) <= i
        }
}

/// A later node `j` is inside the subtree of `i`, around it, or clear of it.
#[logic]
fn nests(shape: Seq<Reach>, i: Int, j: Int) -> bool {
    if j <= last(shape, i) {
        i < first(shape, j)
    } else {
        first(shape, j) <= first(shape, i) || last(shape, i) < first(shape, j)
    }
}

/// The triggers keep the solver from running down the tree for ever: it uses a node's facts only where they are named.
#[logic]
fn is_tree(shape: Seq<Reach>) -> bool {
    pearlite! {
        (forall<i> #[trigger(fits(shape, i))] 0 <= i && i < shape.len() ==> fits(shape, i))
            && forall<i, j> #[trigger(nests(shape, i, j))] 0 <= i && i < j && j < shape.len() ==> nests(shape, i, j)
    }
}

impl<T> Nodes<T> {
    #[logic]
    fn len(self) -> Int {
        self.permissions.len()
    }

    /// The pointer to node `i`, which is null past the end.
    #[logic]
    fn is_at(self, pointer: *const Node<T>, i: Int) -> bool {
        if i == self.len() { pointer.is_null_logic() } else { pointer == *self.permissions[i].ward() }
    }

    #[logic]
    fn values(self) -> Seq<T> {
        Seq::create(self.len(), |i: Int| self.permissions[i].val().value)
    }

    /// The pointers of node `i` follow the shape. A thread leads to the next node, if that is `entered`.
    #[logic]
    fn links(self, i: Int, entered: bool) -> bool {
        let (node, reach) = (*self.permissions[i].val(), self.shape[i]);
        self.is_at(node.left, if reach.before > 0 { i - reach.left } else { self.len() })
            && self.is_at(
                node.right,
                if reach.after > 0 {
                    i + reach.right
                } else if entered {
                    i + 1
                } else {
                    self.len()
                },
            )
    }
}

pub struct Tree<T> {
    nodes: Nodes<T>,
    root: *const Node<T>,
    /// The root's position.
    middle: Snapshot<Int>,
}

impl<T> Invariant for Tree<T> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            let (shape, count, middle) = (*self.nodes.shape, self.nodes.len(), *self.middle);
            shape.len() == count && is_tree(shape) && spans(shape, middle)
                && self.nodes.is_at(self.root, middle)
                && forall<i> #[trigger(self.nodes.links(i, false))] 0 <= i && i < count ==> self.nodes.links(i, false)
        }
    }
}

/// Node `root` has all the others under it.
#[logic]
fn spans(shape: Seq<Reach>, root: Int) -> bool {
    0 <= root
        && if shape.len() == 0 {
            root == 0
        } else {
            root < shape.len() && first(shape, root) == 0 && last(shape, root) == shape.len() - 1
        }
}

/// The shape of a new root over two trees.
#[logic]
#[requires(is_tree(left) && spans(left, left_root) && is_tree(right) && spans(right, right_root))]
#[ensures(is_tree(result) && spans(result, left.len()))]
fn join(left: Seq<Reach>, left_root: Int, right: Seq<Reach>, right_root: Int) -> Seq<Reach> {
    let n = left.len();
    let root = Reach { before: n, after: right.len(), left: n - left_root, right: right_root + 1 };
    let shape = Seq::create(n + 1 + right.len(), |i: Int| {
        if i < n {
            left[i]
        } else if i == n {
            root
        } else {
            right[i - n - 1]
        }
    });
    proof_assert!(forall<i> #[trigger(fits(shape, i))] 0 <= i && i < shape.len() ==>
        (i < n ==> fits(left, i)) ==> (n < i ==> fits(right, i - n - 1)) ==> fits(shape, i));
    proof_assert!(forall<i, j> #[trigger(nests(shape, i, j))] 0 <= i && i < j && j < shape.len() ==>
        (i < n ==> fits(left, i)) ==> (n < j ==> fits(right, j - n - 1))
            ==> (j < n ==> nests(left, i, j)) ==> (n < i ==> nests(right, i - n - 1, j - n - 1))
            ==> nests(shape, i, j));
    shape
}

impl<T> View for Tree<T> {
    type ViewTy = Seq<T>;

    /// The values, in order.
    #[logic]
    fn view(self) -> Seq<T> {
        self.nodes.values()
    }
}

impl<T> Tree<T> {
    #[ensures(result@ == Seq::empty())]
    pub fn empty() -> Self {
        let nodes = Nodes { permissions: Seq::new(), shape: snapshot!(Seq::empty()) };
        Tree { nodes, root: null(), middle: snapshot!(0) }
    }

    #[ensures(result@ == left@.push_back(value).concat(right@))]
    pub fn node(left: Self, value: T, right: Self) -> Self {
        let middle = snapshot!(left.nodes.len());
        let shape = snapshot!(join(*left.nodes.shape, *left.middle, *right.nodes.shape, *right.middle));
        let (root, permission) = Perm::new(Node { value, left: left.root, right: right.root });
        let (l, r) = (snapshot!(left.nodes), snapshot!(right.nodes));
        let mut permissions = left.nodes.permissions;
        ghost! {
            permissions.push_back_ghost(permission.into_inner());
            permissions.extend(right.nodes.permissions.into_inner());
        };
        let nodes = Nodes { permissions, shape };
        proof_assert!(forall<i> #[trigger(nodes.links(i, false))] 0 <= i && i < nodes.len() ==>
            (i < *middle ==> fits(*l.shape, i) && l.links(i, false))
                ==> (*middle < i ==> fits(*r.shape, i - *middle - 1) && r.links(i - *middle - 1, false))
                ==> nodes.links(i, false));
        Tree { nodes, root, middle }
    }

    /// The walk takes the tree, which is no tree while it has threads. `finish` gives it back.
    #[ensures(result.values() == self@ && result.visited() == 0)]
    pub fn walk(self) -> Walk<T> {
        let Tree { nodes, root, middle } = self;
        let walk = Walk { nodes, current: root, at: middle, visited: snapshot!(0), root, middle };
        proof_assert!(forall<i> #[trigger(walk.is_linked(i))] 0 <= i && i < walk.nodes.len() ==>
            walk.nodes.links(i, false) && walk.recalls(*middle, i) ==> walk.is_linked(i));
        walk
    }
}

pub struct Walk<T> {
    nodes: Nodes<T>,
    current: *const Node<T>,
    /// The position of `current`.
    at: Snapshot<Int>,
    visited: Snapshot<Int>,
    root: *const Node<T>,
    middle: Snapshot<Int>,
}

impl<T> Invariant for Walk<T> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            let (shape, count, at, visited) = (*self.nodes.shape, self.nodes.len(), *self.at, *self.visited);
            shape.len() == count && is_tree(shape) && 0 <= visited && visited <= at && at <= count
                && self.nodes.is_at(self.current, at)
                && spans(shape, *self.middle) && self.nodes.is_at(self.root, *self.middle)
                && (visited == at || at < count && visited == first(shape, at))
                && forall<i> #[trigger(self.is_linked(i))] 0 <= i && i < count ==> self.is_linked(i)
        }
    }
}

impl<T> Walk<T> {
    #[logic]
    pub fn values(self) -> Seq<T> {
        self.nodes.values()
    }

    #[logic]
    pub fn visited(self) -> Int {
        *self.visited
    }

    /// The walk has gone down to the left of node `i`, and has not yet visited it.
    #[logic]
    fn has_entered(self, i: Int) -> bool {
        let start = first(*self.nodes.shape, i);
        *self.visited <= i && i < self.nodes.len() && (start < *self.visited || start == *self.visited && *self.at < i)
    }

    #[logic]
    fn is_linked(self, i: Int) -> bool {
        self.nodes.links(i, self.has_entered(i + 1))
    }

    /// The facts about the shape on which the links of node `i` rest, after a step from position `from`.
    #[logic]
    fn recalls(self, from: Int, i: Int) -> bool {
        pearlite! {
            let shape = *self.nodes.shape;
            fits(shape, i) && (i + 1 < shape.len() ==> fits(shape, i + 1))
                && (*self.at < shape.len() ==> fits(shape, *self.at))
                && (*self.at <= i && i + 1 < shape.len() ==> nests(shape, *self.at, i + 1))
                && (from <= i && i + 1 < shape.len() ==> nests(shape, from, i + 1))
        }
    }

    /// Finds the node just before the current one, at the end of its left subtree.
    #[requires(*self.at < self.nodes.len() && self.nodes.shape[*self.at].before > 0)]
    #[ensures(^self == *self && self.nodes.is_at(result, *self.at - 1) && self.nodes.shape[*self.at - 1].after == 0)]
    fn predecessor(&mut self) -> *const Node<T> {
        let (start, shape) = (snapshot!(*self), self.nodes.shape);
        proof_assert!(fits(*shape, *self.at) && self.is_linked(*self.at));
        let mut pointer = self.nodes.read(self.current, self.at).left;
        let mut i = snapshot!(*self.at - shape[*self.at].left);
        #[invariant(*self == *start)]
        #[invariant(0 <= *i && *i < *self.at && self.nodes.is_at(pointer, *i) && last(*shape, *i) == *self.at - 1)]
        loop {
            proof_assert!(fits(*shape, *i) && self.is_linked(*i));
            let right = self.nodes.read(pointer, i).right;
            i = snapshot!(if shape[*i].after > 0 { *i + shape[*i].right } else { *self.at });
            ghost!(tell_apart(&mut self.nodes.permissions, *i.into_ghost(), *self.at.into_ghost()));
            if right.is_null() || right.addr() == self.current.addr() {
                return pointer;
            }
            pointer = right;
        }
    }

    /// Lends the next value in order.
    #[ensures(match result {
        Some(value) => self.visited() < self.values().len()
            && *value == self.values()[self.visited()]
            && (^self).values() == self.values().set(self.visited(), ^value)
            && (^self).visited() == self.visited() + 1,
        None => self.visited() == self.values().len() && ^self == *self,
    })]
    pub fn next(&mut self) -> Option<&mut T> {
        let (start, shape) = (snapshot!(*self), self.nodes.shape);
        if self.current.is_null() {
            return None;
        }
        let (current, at) = (self.current, self.at);
        proof_assert!(fits(*shape, *at) && self.is_linked(*at));
        let left = self.nodes.read(current, at).left;
        if !left.is_null() {
            let before = self.predecessor();
            proof_assert!(self.is_linked(*at - 1));
            let thread = &mut self.nodes.write(before, snapshot!(*at - 1)).right;
            if thread.is_null() {
                *thread = current;
                (self.current, self.at) = (left, snapshot!(*at - shape[*at].left));
                proof_assert!(forall<i> #[trigger(self.is_linked(i))] 0 <= i && i < shape.len() ==>
                    start.is_linked(i) && self.recalls(*at, i) ==> self.is_linked(i));
                return self.next();
            }
            *thread = null();
        }
        self.current = self.nodes.read(current, at).right;
        self.at = snapshot!(*at + if shape[*at].after > 0 { shape[*at].right } else { 1 });
        self.visited = snapshot!(*at + 1);
        let value = self.nodes.lend(current, at);
        proof_assert!(forall<i> #[trigger(self.is_linked(i))] 0 <= i && i < shape.len() ==>
            start.is_linked(i) && self.recalls(*at, i) ==> self.is_linked(i));
        Some(value)
    }

    /// Only a walk that has reached the end has removed all its threads.
    #[requires(self.visited() == self.values().len())]
    #[ensures(result@ == self.values())]
    pub fn finish(self) -> Tree<T> {
        proof_assert!(forall<i> #[trigger(self.nodes.links(i, false))] 0 <= i && i < self.nodes.len() ==>
            self.is_linked(i) ==> self.nodes.links(i, false));
        Tree { nodes: self.nodes, root: self.root, middle: self.middle }
    }

    /// Gives the next value itself. The walk still passes through its node, so a default takes its place.
    #[ensures(match result {
        Some(value) => self.visited() < self.values().len()
            && value == self.values()[self.visited()]
            && (^self).visited() == self.visited() + 1
            && (^self).values().len() == self.values().len()
            && forall<i> self.visited() < i && i < self.values().len() ==> (^self).values()[i] == self.values()[i],
        None => self.visited() == self.values().len() && ^self == *self,
    })]
    pub fn take_next(&mut self) -> Option<T> where T: Default {
        Some(std::mem::take(self.next()?))
    }
}

/// Writes through each loan, and gets the tree back.
#[ensures(result@.len() == tree@.len() && forall<i> 0 <= i && i < tree@.len() ==> result@[i]@ == tree@[i]@ / 2)]
pub fn halve(tree: Tree<u32>) -> Tree<u32> {
    let before = snapshot!(tree@);
    let mut walk = tree.walk();
    #[invariant(walk.values().len() == before.len() && 0 <= walk.visited())]
    #[invariant(forall<i> 0 <= i && i < before.len() ==>
        walk.values()[i]@ == if i < walk.visited() { before[i]@ / 2 } else { before[i]@ })]
    while let Some(value) = walk.next() {
        *value /= 2;
    }
    walk.finish()
}

#[ensures(result@ == tree@)]
pub fn into_vec<T: Default>(tree: Tree<T>) -> Vec<T> {
    let before = snapshot!(tree@);
    let (mut walk, mut values) = (tree.walk(), Vec::new());
    #[invariant(walk.values().len() == before.len() && values@.len() == walk.visited())]
    #[invariant(forall<i> 0 <= i && i < before.len() ==> before[i] == if i < walk.visited() { values@[i] } else { walk.values()[i] })]
    while let Some(value) = walk.take_next() {
        values.push(value);
    }
    values
}

impl<T> Nodes<T> {
    #[requires(0 <= *i && *i < self.len() && self.is_at(pointer, *i))]
    #[ensures(*result == *self.permissions[*i].val())]
    fn read(&self, pointer: *const Node<T>, i: Snapshot<Int>) -> &Node<T> {
        unsafe { Perm::as_ref(pointer, ghost!(&*self.permissions[*i.into_ghost()])) }
    }

    #[requires(0 <= *i && *i < self.len() && self.is_at(pointer, *i))]
    #[ensures(*result == *self.permissions[*i].val() && ^result == *(^self).permissions[*i].val())]
    #[ensures((^self).is_at(pointer, *i) && (^self).shape == self.shape && (^self).len() == self.len())]
    #[ensures(forall<j> 0 <= j && j < self.len() && j != *i ==> (^self).permissions[j] == self.permissions[j])]
    fn write(&mut self, pointer: *const Node<T>, i: Snapshot<Int>) -> &mut Node<T> {
        unsafe { Perm::as_mut(pointer.cast_mut(), ghost!(&mut *self.permissions[*i.into_ghost()])) }
    }

    #[requires(0 <= *i && *i < self.len() && self.is_at(pointer, *i))]
    #[ensures(*result == self.values()[*i] && (^self).values() == self.values().set(*i, ^result))]
    #[ensures((^self).shape == self.shape && (^self).len() == self.len())]
    #[ensures(forall<j> 0 <= j && j < self.len() ==> {
        let (old, new) = (self.permissions[j], (^self).permissions[j]);
        (new.ward(), new.val().left, new.val().right) == (old.ward(), old.val().left, old.val().right)
    })]
    fn lend(&mut self, pointer: *const Node<T>, i: Snapshot<Int>) -> &mut T {
        &mut self.write(pointer, i).value
    }
}

/// Two permissions are for two addresses.
#[check(ghost)]
#[requires(0 <= i && i <= j && j < all.len())]
#[ensures(^all == *all)]
#[ensures(i == j || (*all)[i].ward().addr_logic() != (*all)[j].ward().addr_logic())]
fn tell_apart<T>(all: &mut Seq<Box<Perm<*const Node<T>>>>, i: Int, j: Int) {
    if i != j {
        let (one, other) = &mut all[(i, j)];
        one.disjoint_lemma(other);
    }
}

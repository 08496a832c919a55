//! The permissions for the nodes, and how they match a picture.
use super::{
    layouts::Layout,
    picture::*,
};
use creusot_std::{
    ghost::{GhostShared, perm::Perm},
    logic::FMap,
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
use portent_std::{
    atomic::{Read, Swap},
    hindsight::{Memory, Shape},
    tag::is_untagged,
};
#[cfg(creusot)]
use portent_std::tag::tag_logic;

/// The right to read a node for ever, which can be copied.
pub type Published = GhostShared<Box<Perm<*const Node>>>;

struct Floor<L> {
    word: Perm<AtomicPtr<Node>>,
    meaning: L,
}

#[logic(inline)]
fn is_floor<L: Layout>(floor: Floor<L>, atomic: AtomicPtr<Node>, link: (Ptr, bool)) -> bool {
    *floor.word.ward() == atomic && floor.word.val() == floor.meaning.word() && floor.meaning.link() == link
}

/// The permissions for a node that is not yet linked.
pub struct Fresh<L> {
    node: Ghost<Box<Perm<*const Node>>>,
    floors: Seq<Floor<L>>,
}

impl<L: Layout> Fresh<L> {
    #[logic]
    pub fn node(self) -> Node {
        *self.node.val()
    }

    #[logic]
    pub fn is_at(self, p: Ptr, successors: Seq<Ptr>) -> bool {
        pearlite! {
            *self.node.ward() == p as *const Node && self.floors.len() == self.node().words@.len()
                && forall<i> #[trigger(self.floors[i])] 0 <= i && i < self.floors.len() ==>
                    is_floor(self.floors[i], self.node().words@[i], (successors[i], false))
        }
    }

    #[requires(height@ <= successors@.len() && forall<i> 0 <= i && i < height@ ==> !tag_logic(successors@[i]))]
    #[ensures(result.1.is_at(result.0, successors@) && !tag_logic(result.0))]
    #[ensures(result.1.node().key == key && result.1.node().words@.len() == height@)]
    pub fn allocate(key: i64, height: usize, successors: &[Ptr]) -> (Ptr, Ghost<Self>) {
        let (mut words, mut floors) = (Vec::new(), Seq::<Floor<L>>::new());
        #[invariant(words@.len() == floors.len() && floors.len() <= height@)]
        #[invariant(forall<i> #[trigger(floors[i])] 0 <= i && i < floors.len() ==>
            is_floor(floors[i], words@[i], (successors@[i], false)))]
        while words.len() < height {
            let (word, meaning) = L::pack((successors[words.len()], false));
            let (atomic, word) = AtomicPtr::new(word);
            words.push(atomic);
            ghost!(floors.push_back_ghost(Floor { word: word.into_inner(), meaning: *meaning }));
        }
        let (p, node) = Perm::new(Node { key, words });
        ghost!(is_untagged(&node));
        (p, ghost!(Fresh { node, floors: floors.into_inner() }))
    }
}

struct Tower<L> {
    node: Ghost<Published>,
    floors: Seq<Floor<L>>,
}

pub struct Towers<L> {
    pub head: Perm<AtomicPtr<Node>>,
    /// By address. Nodes are never freed, so an address never comes back as another node.
    towers: FMap<usize, Tower<L>>,
}

impl<L: Layout> Memory<Picture> for Towers<L> {
    type Public = AtomicPtr<Node>;

    #[logic(open, inline)]
    fn public(self) -> AtomicPtr<Node> {
        *self.head.ward()
    }

    #[logic(open, inline)]
    fn shows(self, picture: Picture) -> bool {
        self.head.val() == picture.head && self.hold(picture.nodes, picture.links)
    }
}

impl<L: Layout> Towers<L> {
    #[logic]
    pub fn hold(self, nodes: Nodes, links: Links) -> bool {
        pearlite! {
            forall<p: Ptr> #[trigger(nodes[p])] nodes[p] != None ==> match self.towers.get(p.addr_logic()) {
                Some(Tower { node, floors }) => *node@.ward() == p as *const Node && Some(*node@.val()) == nodes[p]
                    && floors.len() == node@.val().words@.len()
                    && forall<i> #[trigger(floors[i])] 0 <= i && i < floors.len() ==>
                    is_floor(floors[i], node@.val().words@[i], links[(p, i)]),
                None => false,
            }
        }
    }

    #[check(ghost)]
    #[requires(forall<p: Ptr> nodes[p] == None)]
    #[ensures(result.head == *head && result.hold(*nodes, *links))]
    pub fn new(head: Ghost<Perm<AtomicPtr<Node>>>, nodes: Snapshot<Nodes>, links: Snapshot<Links>) -> Ghost<Self> {
        ghost!(Towers { head: head.into_inner(), towers: FMap::new().into_inner() })
    }

    #[check(ghost)]
    #[requires(self.hold(*nodes, *links) && fresh.is_at(p, *successors))]
    #[ensures(nodes[p] == None && (^self).head == self.head)]
    #[ensures((^self).hold(nodes.set(p, Some(fresh.node())), graft(*links, p, *successors)))]
    pub fn publish(
        &mut self,
        p: Ptr,
        fresh: Fresh<L>,
        successors: Snapshot<Seq<Ptr>>,
        nodes: Snapshot<Nodes>,
        links: Snapshot<Links>,
    ) {
        let Fresh { mut node, floors } = fresh;
        if let Some(other) = self.towers.get_ghost(&p.addr()) {
            ghost!(node.disjoint_lemma(other.node.to_ref()));
        }
        self.towers.insert_ghost(p.addr(), Tower { node: GhostShared::new(node), floors });
    }

    #[check(ghost)]
    #[requires(self.shows(*now) && now.nodes[p] != None)]
    #[ensures(*result@.ward() == p as *const Node && *result@.val() == now.node(p))]
    pub fn node(&self, p: Ptr, now: Snapshot<Picture>) -> Ghost<Published> {
        self.towers.get_ghost(&p.addr()).unwrap().node
    }

    #[check(ghost)]
    #[requires(self.shows(*now) && now.has(p, level) && step.ward() == now.node(p).words@[level] && !step.shot_store())]
    #[ensures(result.word() == step.val_load() && result.link() == now.links[(p, level)])]
    pub fn load(&self, step: &Read<Ptr>, p: Ptr, level: Int, now: Snapshot<Picture>) -> L {
        let floor = &self.towers.get_ghost(&p.addr()).unwrap().floors[level];
        step.shoot_load(&floor.word);
        floor.meaning
    }

    /// A compare-and-swap has found the word `old`, which has the address of the node `expected` and no mark.
    #[check(ghost)]
    #[requires(self.shows(*now) && now.has(p, level) && step.ward() == now.node(p).words@[level] && !step.shot_store())]
    #[requires(now.is_valid() && now.key(p) < TOP@ && now.has(expected, level) && is_like(old, expected))]
    #[requires(step.val_load().addr_logic() == old.word().addr_logic() && step.val_store() == new.word())]
    #[ensures((^step).shot_store() && (^self).head == self.head && now.links[(p, level)] == (expected, false))]
    #[ensures((^self).hold(now.nodes, now.links.set((p, level), new.link())))]
    pub fn swap(
        &mut self,
        step: &mut Swap<Ptr>,
        p: Ptr,
        level: Int,
        expected: Ptr,
        old: L,
        new: L,
        now: Snapshot<Picture>,
    ) {
        snapshot!(now.link(p, level));
        let floor = &mut self.towers.get_mut_ghost(&p.addr()).unwrap().floors[level];
        step.shoot_load(&floor.word);
        old.compare(floor.meaning);
        step.shoot_store(&mut floor.word);
        floor.meaning = new;
    }
}

#[logic(open, inline)]
pub fn is_like<L: Layout>(meaning: L, expected: Ptr) -> bool {
    meaning.link().0.addr_logic() == expected.addr_logic() && !meaning.link().1
}

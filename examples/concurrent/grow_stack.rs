//! Treiber's stack with iteration in place of `pop`. An item stays where it is for ever, so any thread may borrow it.
use creusot_std::{
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Id,
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{Read, Swap},
    halves::{Holder, Keeper},
    linearizable::{Commit, Model, Object},
};

declare_namespace! { GROW_STACK }

pub enum Op<T> {
    Push(T),
    Iterate,
}

impl<T> Model for Op<T> {
    /// From the bottom up.
    type State = Seq<T>;
    /// The items after the operation.
    type Answer = Seq<T>;

    #[logic(open)]
    fn step(self, before: Seq<T>, after: Seq<T>, answer: Seq<T>) -> bool {
        answer == after && after == match self {
            Op::Push(item) => before.push_back(item),
            Op::Iterate => before,
        }
    }
}

struct Node<T> {
    item: T,
    below: *mut Node<T>,
}

// A node's pointer is of no use without a permission, and the permissions decide what crosses threads.
#[trusted]
unsafe impl<T: Sync> Sync for Node<T> {}

type Link<T> = *mut Node<T>;
/// The rights to read some nodes for ever, from the bottom up. They can be copied.
type Nodes<T> = Seq<GhostShared<Box<Perm<*const Node<T>>>>>;

/// `pointer` leads to the lowest `count` nodes.
#[logic]
fn leads<T>(pointer: Link<T>, nodes: Nodes<T>, count: Int) -> bool {
    pearlite! { if count == 0 { pointer.is_null_logic() } else { pointer as *const Node<T> == *nodes[count - 1]@.ward() } }
}

#[logic]
fn spells<T>(top: Link<T>, nodes: Nodes<T>, items: Seq<T>) -> bool {
    pearlite! {
        nodes.len() == items.len() && leads(top, nodes, nodes.len())
            && forall<i> #[trigger(nodes[i]@.val())] 0 <= i && i < nodes.len() ==>
                nodes[i]@.val().item == items[i] && leads(nodes[i]@.val().below, nodes, i)
    }
}

struct Chain<T> {
    top: Perm<AtomicPtr<Node<T>>>,
    nodes: Nodes<T>,
    items: Keeper<Seq<T>>,
}

impl<T> Protocol for Chain<T> {
    type Public = (AtomicPtr<Node<T>>, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.top.ward(), self.items.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { spells(self.top.val(), self.nodes, self.items@) }
    }
}

impl<T> Chain<T> {
    /// A swap compares addresses only. As nodes are never freed, the node that was `seen` there is still the top.
    #[check(ghost)]
    #[requires(self.protocol() && leads(*seen, known, known.len()) && seen.addr_logic() == self.top.val().addr_logic())]
    #[ensures((^self).top == self.top && (^self).items == self.items && spells(*seen, (^self).nodes, self.items@))]
    fn recognise(&mut self, seen: Snapshot<Link<T>>, mut known: Nodes<T>) {
        if let (Some(top), Some(node)) = (self.nodes.pop_back_ghost(), known.pop_back_ghost()) {
            node.to_ref().disjoint_lemma_shared(top.to_ref());
            self.nodes.push_back_ghost(node);
        }
    }
}

pub struct Stack<T> {
    top: AtomicPtr<Node<T>>,
    chain: Ghost<AtomicInvariantSC<Chain<T>>>,
}

impl<T> Invariant for Stack<T> {
    #[logic]
    fn invariant(self) -> bool {
        self.chain.public().0 == self.top && self.chain.namespace() == GROW_STACK()
    }
}

impl<T> Stack<T> {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.chain.public().1, GROW_STACK())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), GROW_STACK()) && result.1@ == Seq::empty())]
    pub fn new() -> (Self, Ghost<Holder<Seq<T>>>) {
        let ((top, permission), (items, holder)) = (AtomicPtr::new(std::ptr::null_mut()), Keeper::new(snapshot!(Seq::empty())));
        let chain = ghost!(Chain { top: permission.into_inner(), nodes: Seq::new().into_inner(), items: items.into_inner() });
        (Stack { top, chain: AtomicInvariantSC::new(chain, snapshot!(GROW_STACK())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Push(item)))]
    #[ensures(*result == item && exists<items: Seq<T>> commit.was_run(Op::Push(item), items))]
    pub fn push<C: Commit<Op<T>>>(&self, item: T, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> &T {
        let (given, pushed) = (snapshot!(*commit), snapshot!(item));
        let (pointer, permission) = Perm::new(Node { item, below: std::ptr::null_mut() });
        let mut ours = ghost!(Some((permission.into_inner(), commit.into_inner())));
        #[invariant(has_all(*tokens) && match *ours {
            Some((node, commit)) => *node.ward() == pointer as *const Node<T> && node.val().item == *pushed && commit == *given,
            None => false,
        })]
        loop {
            let mut known = Seq::new();
            let seen = self.top.load(ghost!(|step: &Read<Link<T>>| {
                *known = self.chain.open(tokens.reborrow(), |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    chain.nodes
                });
            }));
            unsafe { Perm::as_mut(pointer, ghost!(&mut *ours.as_mut().unwrap().0)) }.below = seen;
            let mut published = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
                let Ok(step) = step else { return };
                let (own, rest) = tokens.reborrow().split(snapshot!(GROW_STACK()));
                let (node, commit) = ours.take().unwrap();
                let node = GhostShared::new(Ghost::new(node)).into_inner();
                *published = Some(node);
                self.chain.open(own, |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    chain.recognise(snapshot!(seen), *known);
                    step.shoot_store(&mut chain.top);
                    chain.nodes.push_back_ghost(node);
                    let items = snapshot!(chain.items@.push_back(*pushed));
                    commit.run(&mut chain.items, snapshot!((self.object(), Op::Push(*pushed), *items, *items)), rest);
                })
            });
            if self.top.compare_exchange(seen, pointer, step).is_ok() {
                return &unsafe { Perm::as_ref(pointer, ghost!(&**published.unwrap().to_ref())) }.item;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Iterate))]
    #[ensures(commit.was_run(Op::Iterate, result@))]
    pub fn iter<C: Commit<Op<T>>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) -> Iter<T> {
        let mut found = ghost!((Seq::new().into_inner(), snapshot!(Seq::empty())));
        let top = self.top.load(ghost!(|step: &Read<Link<T>>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(GROW_STACK()));
            *found = self.chain.open(own, |chain: &mut Chain<T>| {
                step.shoot_load(&chain.top);
                let items = snapshot!(chain.items@);
                commit.into_inner().run(&mut chain.items, snapshot!((self.object(), Op::Iterate, *items, *items)), rest);
                (chain.nodes, items)
            });
        }));
        Iter { top, nodes: ghost!(found.0), items: snapshot!(*found.1) }
    }
}

/// Its view is the items that it has yet to give, of which the last comes first.
pub struct Iter<T> {
    top: Link<T>,
    nodes: Ghost<Nodes<T>>,
    items: Snapshot<Seq<T>>,
}

impl<T> Invariant for Iter<T> {
    #[logic]
    fn invariant(self) -> bool {
        spells(self.top, *self.nodes, *self.items)
    }
}

impl<T> View for Iter<T> {
    type ViewTy = Seq<T>;

    #[logic]
    fn view(self) -> Seq<T> {
        *self.items
    }
}

impl<T> Iter<T> {
    #[ensures(match result {
        Some(item) => self@.len() > 0 && *item == self@[self@.len() - 1] && (^self)@ == self@.pop_back(),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn next<'a>(&mut self) -> Option<&'a T> where T: 'a {
        if self.top.is_null() {
            return None;
        }
        let node = unsafe { Perm::as_ref(self.top, ghost!(&**self.nodes.pop_back_ghost().unwrap().to_ref())) };
        self.top = node.below;
        self.items = snapshot!(self.items.pop_back());
        Some(&node.item)
    }
}

#[requires(has_all(*tokens))]
#[ensures(result == (Some(2u32), Some(1u32), None))]
pub fn newest_first(mut tokens: Ghost<Tokens>) -> (Option<u32>, Option<u32>, Option<u32>) {
    let (stack, mut items) = Stack::new();
    stack.push(1, ghost!(tokens.reborrow()), items.borrow_mut());
    stack.push(2, ghost!(tokens.reborrow()), items.borrow_mut());
    let mut iter = stack.iter(tokens, items.borrow_mut());
    (iter.next().copied(), iter.next().copied(), iter.next().copied())
}

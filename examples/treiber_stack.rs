//! Treiber's lock-free stack. Every item that is pushed must satisfy a predicate, and so every popped one does.
//! Nodes are never freed, so any thread may read one at any time, and an address never comes back as another node.
// portent: slow
use creusot_std::{
    cell::PermCell,
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Mapping,
    prelude::*,
    std::{
        sync::{
            atomic_sc::{AtomicPtr, ordering::SeqCst},
            committer::Committer,
        },
        thread::{self, JoinHandleExt},
    },
};

declare_namespace! { STACK }

struct Node<T> {
    item: PermCell<Option<T>>,
    below: *mut Node<T>,
}

// A node's pointer is of no use without a permission, and the permissions decide what crosses threads.
#[trusted]
unsafe impl<T> Sync for Node<T> {}

/// The right to read a node for ever, which can be copied.
type Published<T> = GhostShared<Box<Perm<*const Node<T>>>>;
type Swap<T> = Committer<AtomicPtr<Node<T>>, *mut Node<T>, SeqCst, SeqCst>;

#[logic]
fn leads<T>(pointer: *mut Node<T>, node: Published<T>) -> bool {
    pearlite! { pointer as *const Node<T> == *node@.ward() }
}

/// What a thread knows of a pointer that it has read from the top of the stack.
#[logic]
fn backs<T>(pointer: *mut Node<T>, node: Option<Published<T>>) -> bool {
    match node {
        Some(node) => leads(pointer, node),
        None => pointer.is_null_logic(),
    }
}

/// A node on the stack. The right to its item goes to the one thread that pops it.
struct Entry<T> {
    node: Published<T>,
    item: Perm<PermCell<Option<T>>>,
}

struct Chain<T> {
    top: Perm<AtomicPtr<Node<T>>>,
    /// From the bottom up.
    entries: Seq<Entry<T>>,
    good: Snapshot<Mapping<T, bool>>,
}

impl<T> Chain<T> {
    /// `pointer` leads to the lowest `count` entries.
    #[logic]
    fn leads_to(self, pointer: *mut Node<T>, count: Int) -> bool {
        pearlite! {
            if count == 0 { pointer.is_null_logic() } else { leads(pointer, self.entries[count - 1].node) }
        }
    }

    #[logic]
    fn is_sound(self, i: Int) -> bool {
        pearlite! {
            let Entry { node, item } = self.entries[i];
            *item.ward() == node@.val().item
                && match *item.val() { Some(value) => self.good[value], None => false }
                && self.leads_to(node@.val().below, i)
        }
    }
}

impl<T> Protocol for Chain<T> {
    type Public = (AtomicPtr<Node<T>>, Mapping<T, bool>);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.top.ward(), *self.good)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            self.leads_to(self.top.val(), self.entries.len())
                && forall<i> 0 <= i && i < self.entries.len() ==> self.is_sound(i)
        }
    }
}

/// A swap compares addresses only. As nodes are never freed, the node that was `seen` at that address is still the top.
#[check(ghost)]
#[requires(chain.protocol() && backs(*seen, node) && seen.addr_logic() == chain.top.val().addr_logic())]
#[ensures((^chain).top == chain.top && (^chain).good == chain.good)]
#[ensures((^chain).leads_to(*seen, (^chain).entries.len()))]
#[ensures(forall<i> 0 <= i && i < (^chain).entries.len() ==> (^chain).is_sound(i))]
#[ensures(forall<known> node == Some(known) ==>
    (^chain).entries.len() > 0 && (^chain).entries[(^chain).entries.len() - 1].node == known)]
fn recognise<T>(chain: &mut Chain<T>, seen: Snapshot<*mut Node<T>>, node: Option<Published<T>>) {
    if let Some(Entry { node: top, item }) = chain.entries.pop_back_ghost() {
        let node = node.unwrap();
        node.to_ref().disjoint_lemma_shared(top.to_ref());
        chain.entries.push_back_ghost(Entry { node, item });
    }
}

pub struct Stack<T> {
    top: AtomicPtr<Node<T>>,
    chain: Ghost<AtomicInvariantSC<Chain<T>>>,
}

impl<T> Invariant for Stack<T> {
    #[logic]
    fn invariant(self) -> bool {
        self.chain.public().0 == self.top && self.chain.namespace() == STACK()
    }
}

impl<T> Stack<T> {
    /// The predicate on items.
    #[logic]
    pub fn good(self) -> Mapping<T, bool> {
        self.chain.public().1
    }

    #[ensures(result.good() == *good)]
    pub fn new(good: Snapshot<Mapping<T, bool>>) -> Self {
        let (top, permission) = AtomicPtr::new(std::ptr::null_mut());
        let chain = ghost!(Chain { top: permission.into_inner(), entries: Seq::new().into_inner(), good });
        Stack { top, chain: AtomicInvariantSC::new(chain, snapshot!(STACK())) }
    }

    #[requires(tokens.contains(STACK()))]
    #[ensures(backs(result.0, *result.1))]
    fn peek(&self, tokens: Ghost<Tokens>) -> (*mut Node<T>, Ghost<Option<Published<T>>>) {
        let mut node = ghost!(None);
        let top = self.top.load(ghost!(|step: &Committer<_, _, SeqCst, _>| {
            *node = self.chain.open(tokens.into_inner(), |chain: &mut Chain<T>| {
                step.shoot_load(&chain.top);
                Some(chain.entries.get_ghost(chain.entries.len_ghost() - 1int)?.node)
            });
        }));
        (top, node)
    }

    #[requires(tokens.contains(STACK()) && self.good()[value])]
    pub fn push(&self, value: T, mut tokens: Ghost<Tokens>) {
        let (item, may_take) = PermCell::new(Some(value));
        let (pointer, may_write) = Perm::new(Node { item, below: std::ptr::null_mut() });
        let mut ours = ghost!(Some((may_write.into_inner(), may_take.into_inner())));
        #[invariant(tokens.contains(STACK()))]
        #[invariant(match *ours {
            Some((node, item)) => *node.ward() == pointer as *const Node<T>
                && *item.ward() == node.val().item
                && *item.val() == Some(value),
            None => false,
        })]
        loop {
            let (seen, known) = self.peek(ghost!(tokens.reborrow()));
            unsafe { Perm::as_mut(pointer, ghost!(&mut *ours.as_mut().unwrap().0)) }.below = seen;
            let step = ghost!(|step: Result<&mut Swap<T>, &_>| {
                let Ok(step) = step else { return };
                self.chain.open(tokens.reborrow(), |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    recognise(chain, snapshot!(seen), *known);
                    step.shoot_store(&mut chain.top);
                    let (node, item) = ours.take().unwrap();
                    let node = GhostShared::new(Ghost::new(node)).into_inner();
                    chain.entries.push_back_ghost(Entry { node, item });
                })
            });
            if self.top.compare_exchange(seen, pointer, step).is_ok() {
                return;
            }
        }
    }

    #[requires(tokens.contains(STACK()))]
    #[ensures(match result { Some(value) => self.good()[value], None => true })]
    pub fn pop(&self, mut tokens: Ghost<Tokens>) -> Option<T> {
        #[invariant(tokens.contains(STACK()))]
        loop {
            let (seen, known) = self.peek(ghost!(tokens.reborrow()));
            if seen.is_null() {
                return None;
            }
            let node = unsafe { Perm::as_ref(seen, ghost!(&**known.unwrap().to_ref())) };
            let mut won = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap<T>, &_>| {
                let Ok(step) = step else { return };
                *won = self.chain.open(tokens.reborrow(), |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    recognise(chain, snapshot!(seen), *known);
                    step.shoot_store(&mut chain.top);
                    Some(chain.entries.pop_back_ghost()?.item)
                });
            });
            if self.top.compare_exchange(seen, node.below, step).is_ok() {
                return unsafe { node.item.borrow_mut(ghost!(won.as_mut().unwrap())) }.take();
            }
        }
    }
}

pub fn pass_even_numbers() {
    let stack = &Stack::new(snapshot!(|n: u32| n@ % 2 == 0));
    thread::scope(|threads| {
        let producer = threads.spawn(move |tokens| stack.push(42, tokens));
        let consumer = threads.spawn(move |tokens| {
            if let Some(n) = stack.pop(tokens) {
                assert!(n % 2 == 0);
            }
        });
        producer.join_unwrap();
        consumer.join_unwrap();
    });
}

//! Runs the clients of the concurrent examples on real threads, and checks what their contracts promise.

use concurrent::*;
use creusot_std::ghost::invariant::Tokens;

fn main() {
    for _ in 0..20 {
        assert_eq!(barrier::each_sees_the_other(), (1, 1));
        assert_eq!(counters::with_each_counter(Tokens::new()), 6);
        assert!(matches!(flat_combining::two_threads_get_two_numbers(Tokens::new()), (0, 1) | (1, 0)));
        assert_eq!(folly_queue::first_in_first_out(2, Tokens::new()), (1, 2));
        assert_eq!(folly_queue::between_two_threads(1), 7);
        assert_eq!(grow_stack::newest_first(Tokens::new()), (Some(2), Some(1), None));
        assert!(give_up_nodes::with_either_node(3, Tokens::new()));
        assert!(harris_list::nothing_is_lost(Tokens::new()));
        assert!(harris_list::nothing_is_lost_in_a_race(Tokens::new()));
        locks::with_either_lock();
        assert_eq!(michael_scott_queue::first_in_first_out(Tokens::new()), (Some(1), Some(2), None));
        assert!(matches!(michael_scott_queue::between_two_threads(), None | Some(7)));
        assert_eq!(rdcss::writes_only_if_both_match(Tokens::new()), (5, 6));
        let (first, second) = rdcss::one_of_two_threads_wins(Tokens::new());
        assert_ne!(first == 5, second == 5);
        let (first, second) = ref_count::freed_once(Tokens::new());
        assert_ne!(first, second);
        rw_lock::readers_come_and_go(Tokens::new());
        let (first, second) = rw_lock::read_while_another_writes();
        assert_eq!(first, second);
        assert_eq!(skiplist::in_one_thread(3, Tokens::new()), (true, false, true, false));
        let (first, second) = skiplist::in_two_threads(3, Tokens::new());
        assert_ne!(first, second);
        assert_eq!(tree::during_maintenance(Tokens::new()), (true, false, true, false));
        let (first, second) = tree::in_two_threads(Tokens::new());
        assert_ne!(first, second);
        assert_eq!(treiber_stack::last_in_first_out(Tokens::new()), (Some(2), Some(1), None));
        assert!(matches!(treiber_stack::between_two_threads(), None | Some(7)));
    }
}

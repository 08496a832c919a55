//! Calling closures and functions, and the contracts of a callable value.

use std::marker::Tuple;

pub trait FnOnce<Args: Tuple> {
    type Output;

    #[unstable(fn_traits)]
    #[requires(FnOnceExt::<Args>::precondition(self, args))]
    #[ensures(FnOnceExt::<Args>::postcondition_once(self, args, result))]
    fn call_once(self, args: Args) -> Self::Output;
}

pub trait FnMut<Args: Tuple>: FnOnce<Args> {
    #[unstable(fn_traits)]
    #[requires(FnOnceExt::<Args>::precondition(*self, args))]
    #[ensures(FnMutExt::<Args>::postcondition_mut(*self, args, ^self, result))]
    fn call_mut(&mut self, args: Args) -> Self::Output;
}

pub trait Fn<Args: Tuple>: FnMut<Args> {
    #[unstable(fn_traits)]
    #[requires(FnOnceExt::<Args>::precondition(*self, args))]
    #[ensures(FnExt::<Args>::postcondition(*self, args, result))]
    fn call(&self, args: Args) -> Self::Output;
}

impl<Args: Tuple, F: Fn<Args> + ?Sized> FnOnce<Args> for &F {
    type Output = F::Output;
}

impl<Args: Tuple, F: Fn<Args> + ?Sized> FnMut<Args> for &F {}
impl<Args: Tuple, F: Fn<Args> + ?Sized> Fn<Args> for &F {}

impl<Args: Tuple, F: FnMut<Args> + ?Sized> FnOnce<Args> for &mut F {
    type Output = F::Output;
}

impl<Args: Tuple, F: FnMut<Args> + ?Sized> FnMut<Args> for &mut F {}

pub trait FnOnceExt<Args: Tuple> {
    type Output;

    /// What a call with these arguments requires.
    #[logic(prophetic)]
    fn precondition(self, args: Args) -> bool;

    /// What a call that consumes the function ensures.
    #[logic(prophetic)]
    fn postcondition_once(self, args: Args, result: Self::Output) -> bool;
}

/// The lemmas here and in `FnExt` hold without being named. They are declared so that proofs may name them.
pub trait FnMutExt<Args: Tuple>: FnOnceExt<Args> {
    /// What a call that leaves the function in the state `after` ensures.
    #[logic(prophetic)]
    fn postcondition_mut(self, args: Args, after: Self, result: Self::Output) -> bool;

    /// What stays the same from this state to a `later` one, however many calls lie between.
    #[logic(prophetic)]
    fn hist_inv(self, later: Self) -> bool;

    #[logic]
    fn postcondition_mut_hist_inv(self, args: Args, after: Self, output: Self::Output);

    #[logic]
    fn hist_inv_refl(self);

    #[logic]
    fn hist_inv_trans(self, b: Self, c: Self);

    #[logic]
    fn fn_mut_once(self, args: Args, output: Self::Output);
}

pub trait FnExt<Args: Tuple>: FnMutExt<Args> {
    /// What a call through a shared reference ensures.
    #[logic(prophetic)]
    fn postcondition(self, args: Args, result: Self::Output) -> bool;

    #[logic]
    fn fn_mut(self, args: Args, after: Self, output: Self::Output);

    #[logic]
    fn fn_once(self, args: Args, output: Self::Output);

    #[logic]
    fn fn_hist_inv(self, later: Self);
}

impl<Args: Tuple, F: FnOnce<Args> + ?Sized> FnOnceExt<Args> for F {
    type Output = <F as FnOnce<Args>>::Output;

    #[logic(prophetic)]
    #[builtin("precondition")]
    fn precondition(self, args: Args) -> bool;

    #[logic(prophetic)]
    #[builtin("postcondition_once")]
    fn postcondition_once(self, args: Args, result: <F as FnOnce<Args>>::Output) -> bool;
}

impl<Args: Tuple, F: FnMut<Args> + ?Sized> FnMutExt<Args> for F {
    #[logic(prophetic)]
    #[builtin("postcondition_mut")]
    fn postcondition_mut(self, args: Args, after: F, result: <F as FnOnce<Args>>::Output) -> bool;

    #[logic(prophetic)]
    #[builtin("hist_inv")]
    fn hist_inv(self, later: F) -> bool;
}

impl<Args: Tuple, F: Fn<Args> + ?Sized> FnExt<Args> for F {
    #[logic(prophetic)]
    #[builtin("postcondition")]
    fn postcondition(self, args: Args, result: <F as FnOnce<Args>>::Output) -> bool;
}

/// Whether calling `f` on each of `inputs` in turn can give `outputs` and leave it as `after`.
#[logic(open, prophetic)]
pub fn calls<A, B, F: FnMut(A) -> B>(f: F, inputs: Seq<A>, outputs: Seq<B>, after: F) -> bool {
    pearlite! {
        outputs.len() == inputs.len() && f.hist_inv(after) && exists<states: Seq<F>>
            states[0] == f && states[inputs.len()] == after
                && (forall<i> #[trigger(inputs[i])] #[trigger(outputs[i])] call_at(f, inputs, outputs, states, i))
                // No term may name the first or the last call, so these two are spelled out.
                && call_at(f, inputs, outputs, states, 0)
                && call_at(f, inputs, outputs, states, inputs.len() - 1)
    }
}

#[logic(open, prophetic, inline)]
pub fn call_at<A, B, F: FnMut(A) -> B>(f: F, inputs: Seq<A>, outputs: Seq<B>, states: Seq<F>, i: Int) -> bool {
    pearlite! {
        0 <= i && i < inputs.len() ==>
            f.hist_inv(states[i]) && states[i].postcondition_mut((inputs[i],), states[i + 1], outputs[i])
    }
}

/// Whether `f` may be called on the last of `inputs`, after it has been called on the others in turn.
#[logic(open, prophetic, inline)]
pub fn accepts_last<A, B, F: FnMut(A) -> B>(f: F, inputs: Seq<A>) -> bool {
    pearlite! {
        let last = inputs.len() - 1;
        (last == 0 && inv(inputs[0]) ==> f.precondition((inputs[0],)))
            && forall<before: F, after: F, output: B>
                last > 0 && inv(inputs[last - 1]) && inv(inputs[last]) && inv(before) && inv(after)
                    && f.hist_inv(before) && before.postcondition_mut((inputs[last - 1],), after, output)
                    ==> after.precondition((inputs[last],))
    }
}

/// Whether `f` may be called on any of `inputs`, whatever calls came before.
#[logic(open, prophetic, inline)]
pub fn accepts_each<A, B, F: FnMut(A) -> B>(f: F, inputs: Seq<A>) -> bool {
    pearlite! {
        forall<state: F, i> 0 <= i && i < inputs.len() && inv(inputs[i]) && inv(state) && f.hist_inv(state)
            ==> state.precondition((inputs[i],))
    }
}

/// Whether some call of `f`, now or later, can take `args` to `output`.
#[logic(open, prophetic, inline)]
pub fn can_return<Args: Tuple, F: FnMut<Args>>(f: F, args: Args, output: <F as FnOnce<Args>>::Output) -> bool {
    pearlite! { exists<before: F, after: F> f.hist_inv(before) && before.postcondition_mut(args, after, output) }
}

/// Whether `f` is dropped after any number of calls.
#[logic(open, prophetic, inline)]
pub fn dropped<Args: Tuple, F: FnMut<Args>>(f: F) -> bool {
    pearlite! { exists<last: F> f.hist_inv(last) && resolve(last) }
}

/// Whether `answer` is what `test` gave for `args`, or would give if it has not been called on them. A test that may not
/// return on `args` has no answer to give, and then any will do.
#[logic(open, prophetic, inline)]
pub(crate) fn may_answer<Args: Tuple, F: FnMut<Args, Output = bool>>(test: F, args: Args, answer: bool) -> bool {
    pearlite! {
        test.postcondition_mut(args, test, true) || test.postcondition_mut(args, test, false)
            ==> can_return(test, args, answer)
    }
}

//! The logical values that stand for program values.

use creusot_std::ghost::Plain;
use creusot_std::logic::ord::arithmetic_order;

/// What `x@` means: the outermost layer of a value, as a logical value.
pub trait View {
    type ViewTy;

    #[logic]
    fn view(self) -> Self::ViewTy;
}

/// A value as comparisons see it: `a == b` in a program means that the deep models are equal.
pub trait DeepModel {
    type DeepModelTy;

    #[logic]
    fn deep_model(self) -> Self::DeepModelTy;
}

impl<T: View + ?Sized> View for &T {
    type ViewTy = T::ViewTy;

    #[logic(open, inline)]
    fn view(self) -> T::ViewTy {
        T::view(*self)
    }
}

impl<T: View + ?Sized> View for &mut T {
    type ViewTy = T::ViewTy;

    #[logic(open, inline)]
    fn view(self) -> T::ViewTy {
        T::view(*self)
    }
}

impl<T: DeepModel + ?Sized> DeepModel for &T {
    type DeepModelTy = T::DeepModelTy;

    #[logic(open, inline)]
    fn deep_model(self) -> T::DeepModelTy {
        T::deep_model(*self)
    }
}

impl<T: DeepModel + ?Sized> DeepModel for &mut T {
    type DeepModelTy = T::DeepModelTy;

    #[logic(open, inline)]
    fn deep_model(self) -> T::DeepModelTy {
        T::deep_model(*self)
    }
}

impl DeepModel for bool {
    type DeepModelTy = bool;

    #[logic(open, inline)]
    fn deep_model(self) -> bool {
        self
    }
}

arithmetic_order!([] bool, |b| if b { 1int } else { 0int });
impl Plain for bool {}

/// The deep models of the elements of a sequence. It is the deep model of slices, arrays and vectors.
#[logic]
#[ensures(result.len() == items.len())]
#[ensures(forall<i> #[trigger(result[i])] #[trigger(items[i])]
    0 <= i && i < items.len() ==> result[i] == T::deep_model(items[i]))]
pub fn deep_models<T: DeepModel>(items: Seq<T>) -> Seq<T::DeepModelTy>;

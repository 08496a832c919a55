//! Sharing between threads.

std::rc::shared_pointer!(Arc);

unsafe impl<T: Send + Sync + ?Sized> Send for Arc<T> {}
unsafe impl<T: Send + Sync + ?Sized> Sync for Arc<T> {}

/// The name under which `creusot-std` offers `as_ptr_logic`, which is inherent here.
pub trait ArcExt {}

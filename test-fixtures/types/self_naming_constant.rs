// Rust lets a constant name a function that reads the constant. That is no error, though Portent has no model of it.
const HANDLER: Option<u8> = {
    let _chosen = handle; //~ unsupported
    None
};

fn handle() -> bool { //~ unsupported
    HANDLER.is_none()
}

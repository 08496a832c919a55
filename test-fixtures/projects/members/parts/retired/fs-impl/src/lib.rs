compile_error!("Cargo does not build this");

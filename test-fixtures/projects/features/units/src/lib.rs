pub const METRIC: bool = cfg!(feature = "metric");
pub const IMPERIAL: bool = cfg!(feature = "imperial");
pub const EXACT: bool = cfg!(feature = "exact");

/// Why a flow's run failed. It is stored in this shape.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct RunError {
    pub code: String,
    pub cause: String,
    pub fix: String,
    pub needs_consent: bool,
}

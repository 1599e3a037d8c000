//! A combobox's field, and what has been chosen in it.

use std::cell::Cell;

use wasm_bindgen::JsValue;
use web_sys::{
    Element, HtmlInputElement, HtmlTemplateElement, Node,
    js_sys::{Array, JSON},
};

use crate::islands::{
    dom::{Dom, parse},
    task::spawn,
};

const CARRIED: [&str; 7] = [
    "id",
    "form",
    "disabled",
    "aria-label",
    "aria-describedby",
    "aria-invalid",
    "aria-required",
];
const POPUP: &str = r#"<div class="db-picker-popup" hidden><ul role="listbox" aria-label="Suggestions"></ul><div></div></div><template data-at-first></template>"#;
const AS_COMBOBOX: [(&str, &str); 5] = [
    ("role", "combobox"),
    ("aria-autocomplete", "list"),
    ("aria-expanded", "false"),
    ("autocomplete", "off"),
    ("spellcheck", "false"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Chips,
    /// At most one chip.
    Chip,
    /// The label of the choice is the text.
    One,
    /// Any text will do, and the options only complete it.
    Text,
}

impl Mode {
    fn of(root: &Element) -> Self {
        match root.attribute("data-mode").as_deref() {
            Some("chips") => Self::Chips,
            Some("chip") => Self::Chip,
            Some("one") => Self::One,
            _ => Self::Text,
        }
    }

    pub fn has_chips(self) -> bool {
        matches!(self, Self::Chips | Self::Chip)
    }
}

#[derive(Clone)]
pub struct Combobox {
    pub root: Element,
    pub mode: Mode,
    pub input: Element,
    /// Each child has a choice's `data-value`, `data-label` and `data-detail`.
    pub choices: Element,
    pub popup: Element,
    pub list: Element,
}

impl Combobox {
    /// `None` until it is enhanced.
    pub fn around(element: Element) -> Option<Self> {
        let root = element.nearest("db-combobox")?;
        let popup = root.find(":scope > .db-picker-popup")?;
        Some(Self {
            mode: Mode::of(&root),
            input: root.find(":scope > .db-picker-field > [role=combobox]")?,
            choices: root.find(":scope > .db-picker-field > [data-chips]")?,
            list: popup.first_element_child()?,
            popup,
            root,
        })
    }

    /// `None` while the parser has not reached its end.
    pub fn enhance(root: Element) -> Option<Self> {
        thread_local!(static LISTS_MADE: Cell<u32> = const { Cell::new(0) });
        if root.is("[data-enhanced], :not(:has(> [role=status]))") {
            return Self::around(root);
        }
        root.set_flag("data-enhanced", true);
        let (field, mode) = (root.first_element_child()?, Mode::of(&root));
        let plain = field.find(":scope > [data-plain]")?;
        let had_focus = plain.has_focus_within();
        let input = if mode == Mode::Text {
            plain.clone()
        } else {
            replace(&plain, mode)?
        };
        field.after_with_node_1(&parse(POPUP)).ok()?;
        AS_COMBOBOX
            .iter()
            .for_each(|(name, value)| input.set_attr(name, value));
        let this = Self::around(root)?;
        let id = format!(
            "dayboard-options-{}",
            LISTS_MADE.replace(LISTS_MADE.get() + 1)
        );
        this.list.set_id(&id);
        input.set_attr("aria-controls", &id);
        // The top layer would let saved markup paint outside its box.
        this.popup
            .put_attr("popover", (!input.is(".db-saved *")).then_some("manual"));
        if let Some(option) = plain.find(":checked:not([value=''])") {
            this.adopt(&option);
        }
        this.at_first()?
            .add(&this.choices.clone_node_with_deep(true).ok()?);
        this.sync();
        had_focus.then(|| input.take_focus());
        Some(this)
    }

    /// Takes over the choice of the plain `<select>`.
    fn adopt(&self, option: &Element) -> Option<()> {
        let is_preselected = option.is("[selected]");
        option.set_attr("data-value", &option.current_value());
        option.set_attr("data-label", &option.text());
        option.put_attr(
            "data-detail",
            self.root
                .attribute("data-chosen")
                .as_deref()
                .filter(|_| is_preselected),
        );
        self.input.set_attr("value", &option.text());
        self.take(option);
        // It was changed before this island woke, so its details are not here.
        if !is_preselected {
            let ids =
                String::from(JSON::stringify(&Array::of1(&option.current_value().into())).ok()?);
            let this = self.clone();
            spawn(async move { this.select(format!(r#"{{"ids":{ids}}}"#), false).await });
        }
        Some(())
    }

    fn at_first(&self) -> Option<Node> {
        Some(
            self.root
                .find(":scope > [data-at-first]")?
                .cast::<HtmlTemplateElement>()
                .content()
                .into(),
        )
    }

    /// What the form sends. In text mode that is the visible field itself.
    fn sent(&self) -> Option<Element> {
        self.input.next_element_sibling()
    }

    pub fn form(&self) -> Option<Element> {
        self.input.cast::<HtmlInputElement>().form().map(Into::into)
    }

    pub fn values(&self) -> Vec<String> {
        self.choices
            .find_all(":scope > *")
            .iter()
            .filter_map(|choice| choice.attribute("data-value"))
            .collect()
    }

    fn label(&self) -> Option<String> {
        self.choices
            .first_element_child()
            .filter(|_| self.mode == Mode::One)?
            .attribute("data-label")
    }

    /// What is typed and not yet chosen.
    pub fn query(&self) -> String {
        let text =
            Some(self.input.current_value()).filter(|text| Some(text) != self.label().as_ref());
        text.unwrap_or_default().trim().to_owned()
    }

    pub fn take(&self, option: &Element) -> Option<()> {
        let value = option.attribute("data-value")?;
        let chip = || {
            option
                .find(":scope > template[data-chip]")?
                .cast::<HtmlTemplateElement>()
                .content()
                .first_element_child()
        };
        match self.mode {
            Mode::Text => self.input.set_current_value(&value),
            Mode::Chips if self.values().contains(&value) => {}
            Mode::Chips => self.choices.add(&chip()?.into()),
            Mode::Chip => self.choices.replace_content(&chip()?.into()),
            Mode::One => {
                let choice = parse("<li></li>").first_child()?;
                for name in ["data-value", "data-label", "data-detail"] {
                    choice.put_attr(name, option.attribute(name).as_deref());
                }
                self.choices.replace_content(&choice);
                self.input.set_current_value(&self.label()?);
            }
        }
        Some(())
    }

    pub fn pick(&self, option: &Element) {
        self.close();
        self.input.set_current_value("");
        self.take(option);
        self.announce(&(option.attribute("data-label").unwrap_or_default() + " selected."));
        self.changed();
    }

    pub fn remove(&self, chip: &Element) {
        self.close();
        chip.remove();
        self.announce(&(chip.attribute("data-label").unwrap_or_default() + " removed."));
        self.changed();
    }

    pub fn clear(&self) {
        self.choices.set_inner_html("");
        self.input.set_current_value("");
        self.changed();
    }

    pub async fn reset(self) -> Option<()> {
        // The browser resets the field itself only after the event.
        crate::islands::task::sleep(Default::default()).await;
        self.choices
            .set_inner_html(&self.at_first()?.find("ul")?.inner_html());
        self.changed();
        Some(())
    }

    pub fn leave(&self) {
        self.close();
        if self.mode == Mode::One {
            if self.label().is_some() && self.input.current_value().trim().is_empty() {
                self.clear();
            }
            self.input
                .set_current_value(&self.label().unwrap_or_default());
            self.sync();
        }
    }

    pub fn sync(&self) {
        let Some(sent) = self.sent() else { return };
        let values = self.values().join(", ");
        sent.set_current_value(&values);
        for button in self.choices.find_all("[data-remove]") {
            button.set_flag("disabled", self.input.is("[disabled]"));
        }
        // Text that was typed but never chosen would be lost without a word.
        let is_unfinished = sent.is("[name]") && !self.query().is_empty();
        let is_missing = sent.is("[data-required]") && values.is_empty();
        let problem = if is_unfinished || is_missing {
            "Choose from the list."
        } else {
            ""
        };
        self.input
            .cast::<HtmlInputElement>()
            .set_custom_validity(problem);
    }

    pub fn changed(&self) {
        self.sync();
        self.sent()
            .as_ref()
            .unwrap_or(&self.input)
            .fire("change", &JsValue::NULL, true);
        self.sent()
            .inspect(|_| self.root.fire("dayboard:chosen", &JsValue::NULL, false));
    }

    pub fn announce(&self, text: &str) {
        self.root
            .find(":scope > [role=status]")
            .inspect(|status| status.set_text(text.trim()));
    }
}

/// The visible field searches, and a hidden one is what the form sends.
fn replace(plain: &Element, mode: Mode) -> Option<Element> {
    let fields = parse(r#"<input type="text" dir="auto"><input type="hidden">"#);
    let (input, sent) = (fields.find("input")?, fields.last_child()?);
    for name in CARRIED {
        input.put_attr(name, plain.attribute(name).as_deref());
    }
    for name in ["name", "disabled"] {
        sent.put_attr(name, plain.attribute(name).as_deref());
    }
    if plain.is("[required]") {
        input.set_attr("aria-required", "true");
        sent.set_flag("data-required", true);
    }
    let prompt = plain
        .attribute("placeholder")
        .or_else(|| Some(plain.find("option")?.text()));
    input.put_attr("placeholder", prompt.as_deref());
    if mode == Mode::One {
        plain
            .before_with_node_1(&parse("<ul data-chips hidden></ul>"))
            .ok()?;
    } else if plain.current_value() != plain.cast::<HtmlInputElement>().default_value() {
        input.set_current_value(&plain.current_value());
    }
    plain.replace_with_with_node_1(&fields).ok().map(|()| input)
}

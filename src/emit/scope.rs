//! The bound variables around the text that is being printed.
//!
//! Every name in an expression is printed through a [`Scope`], which so sees each binder that
//! would capture it. That binder then takes another name.

struct Binder {
    /// The variable's name in the source, and in PVS.
    source: String,
    name: String,
    /// Whether the text under it used its name for something else.
    captures: bool,
}

#[derive(Default)]
pub struct Scope {
    /// The outermost first.
    binders: Vec<Binder>,
}

impl Scope {
    pub fn enter(&mut self, sources: &[String], names: &[String]) {
        let binder = |(source, name): (&String, &String)| Binder {
            source: source.clone(),
            name: name.clone(),
            captures: false,
        };
        self.binders.extend(sources.iter().zip(names).map(binder));
    }

    /// Leaves the last `count` binders, and gives the position among them of one that captures.
    pub fn leave(&mut self, count: usize) -> Option<usize> {
        let left = self.binders.split_off(self.binders.len() - count);
        left.iter().position(|binder| binder.captures)
    }

    /// The PVS name of a variable, if it is bound.
    pub fn variable(&mut self, source: &str) -> Option<String> {
        let own = self.binders.iter().rposition(|b| b.source == source)?;
        let name = self.binders[own].name.clone();
        self.pass(own + 1, &name);
        Some(name)
    }

    /// A name that a theory declares.
    pub fn global(&mut self, name: &str) -> String {
        self.pass(0, name);
        name.to_owned()
    }

    /// `name` has to get past the binders from number `first` on.
    fn pass(&mut self, first: usize, name: &str) {
        for binder in &mut self.binders[first..] {
            binder.captures |= binder.name == name;
        }
    }
}

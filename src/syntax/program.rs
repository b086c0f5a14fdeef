//! A parsed file, with every name resolved.

use super::approx::Approximation;
use super::ast::{Claim, Def, End, Expr, Interval, Sort, Span};
use super::flow::Flow;
use std::sync::Arc;

/// The definitions and statements of one file, in source order.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a file has few items")]
pub enum Item {
    Def(Arc<Def>),
    Statement(Statement),
}

/// A variable and its domain. The ends have no free variable.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub domain: Interval,
    pub sort: Sort,
}

impl Variable {
    /// One that tm2pvs brings in, which takes all reals of the interval.
    pub fn real(name: String, span: Span, domain: Interval) -> Self {
        Self {
            name,
            span,
            domain,
            sort: Sort::Real,
        }
    }

    pub fn unbounded(name: String) -> Self {
        Self::real(
            name,
            0..0,
            Interval {
                lo: End::Missing,
                hi: End::Missing,
            },
        )
    }
}

/// That each variable lies between the ends of its domain, unless none has an end.
pub fn domain_claim(variables: &[Variable]) -> Option<Claim> {
    let bounded = (variables.iter()).filter(|variable| variable.domain.ends().next().is_some());
    let within = |v: &Variable| Claim::Within(Expr::variable(&v.name), v.domain.clone());
    Claim::all(bounded.map(within).collect())
}

/// An earlier statement as a fact.
#[derive(Clone, Debug)]
pub struct Use {
    pub statement: Arc<Statement>,
    /// For each of its variables. One without a value stays quantified.
    pub arguments: Vec<Option<Expr>>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub name: String,
    pub span: Span,
    /// The variables that the statement uses, in order of declaration.
    pub variables: Vec<Variable>,
    pub task: Task,
    /// The differential equations whose solutions it calls. Their parameters are among its variables.
    pub flow: Option<Flow>,
    pub using: Vec<Use>,
    /// The ulps by which an elementary function in floating point may be off.
    pub libm: Option<crate::Rat>,
    /// For an FPCore that cannot be taken: the line, and the cause. The task then says nothing.
    pub refusal: Option<(usize, String)>,
    /// For an `approx`, whose task is a `bound` of its error.
    pub approx: Option<Arc<Approximation>>,
}

/// What a statement asks for. The parameters of a `subject` are the statement's variables,
/// less those that only a `where` uses.
#[derive(Clone, Debug)]
pub enum Task {
    Model {
        subject: Arc<Def>,
        degree: u32,
        /// One constant expression for each variable.
        center: Option<Vec<Expr>>,
    },
    Bound {
        subject: Arc<Def>,
        digits: u32,
        /// The claim after `where`. Its variables are among the statement's.
        condition: Option<Claim>,
    },
    Prove(Claim),
    /// Some point of the domain satisfies the claim.
    Exists(Claim),
    /// The zeros of a subject in one variable.
    Roots {
        subject: Arc<Def>,
        digits: u32,
    },
}

impl Task {
    /// The same task, with its subject and the sides of its claim changed.
    pub fn try_map<F>(&self, change: &mut dyn FnMut(&Expr) -> Result<Expr, F>) -> Result<Self, F> {
        let mut task = self.clone();
        if let Self::Model { subject, .. }
        | Self::Bound { subject, .. }
        | Self::Roots { subject, .. } = &mut task
        {
            *subject = Arc::new(Def {
                name: subject.name.clone(),
                span: subject.span.clone(),
                parameters: subject.parameters.clone(),
                body: change(&subject.body)?,
                is_claim: false,
            });
        }
        if let Self::Prove(whole)
        | Self::Exists(whole)
        | Self::Bound {
            condition: Some(whole),
            ..
        } = &mut task
        {
            *whole = Claim::try_map(whole, change)?;
        }
        Ok(task)
    }

    /// The expression that it is about, and its claim or its `where`.
    pub fn parts(&self) -> (Option<&Arc<Def>>, Option<&Claim>) {
        match self {
            Self::Model { subject, .. } | Self::Roots { subject, .. } => (Some(subject), None),
            Self::Bound {
                subject, condition, ..
            } => (Some(subject), condition.as_ref()),
            Self::Prove(claim) | Self::Exists(claim) => (None, Some(claim)),
        }
    }

    /// The digits that it asks for.
    pub fn digits(&self) -> Option<u32> {
        match self {
            Self::Bound { digits, .. } | Self::Roots { digits, .. } => Some(*digits),
            Self::Model { .. } | Self::Prove(_) | Self::Exists(_) => None,
        }
    }

    /// Its subject, and then the sides of its claim.
    pub fn expressions(&self) -> Vec<&Expr> {
        let (subject, claim) = self.parts();
        let sides = claim.into_iter().flat_map(Claim::expressions);
        (subject.map(|def| &def.body).into_iter().chain(sides)).collect()
    }
}

impl Program {
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.items.iter().filter_map(|item| match item {
            Item::Statement(statement) => Some(statement),
            Item::Def(_) => None,
        })
    }
}

impl Statement {
    /// What a field may use: the time, the functions, and the statement's variables.
    pub fn field_variables(&self, flow: &Flow) -> Vec<String> {
        let functions = flow.functions();
        let variables = self.variables.iter().map(|variable| &variable.name);
        let names = [&flow.time].into_iter().chain(functions).chain(variables);
        names.cloned().collect()
    }

    pub fn domain_claim(&self) -> Option<Claim> {
        domain_claim(&self.variables)
    }

    /// A statement that tm2pvs brings in.
    pub fn unnamed(variables: Vec<Variable>, task: Task) -> Self {
        Self {
            name: String::new(),
            span: 0..0,
            variables,
            task,
            flow: None,
            using: Vec::new(),
            libm: None,
            refusal: None,
            approx: None,
        }
    }

    /// Whether it has a derivative, a sum or a product.
    pub fn has_calculus(&self) -> bool {
        self.task.expressions().iter().any(|e| e.has_calculus())
    }

    /// Whether it has an integer, a quantifier inside, or a fact, none of which a checker reads.
    pub fn has_logic(&self) -> bool {
        !self.using.is_empty()
            || self
                .variables
                .iter()
                .any(|variable| variable.sort == Sort::Integer)
            || self.task.expressions().iter().any(|e| e.quantifiers() > 0)
    }

    pub fn arguments(&self) -> impl Iterator<Item = &Expr> {
        self.using
            .iter()
            .flat_map(|fact| fact.arguments.iter().flatten())
    }
}

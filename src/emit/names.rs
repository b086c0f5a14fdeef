//! Names that PVS can take. One rule serves them all: a character that PVS cannot take becomes
//! `_`, a name that cannot start as it does gets `t_` before it, and `_` is appended to a name
//! until it is neither reserved nor taken.

use crate::stage::syntax::Unary;
use crate::stage::syntax::function::Term;
use std::collections::{HashMap, HashSet};

/// PVS's keywords, in any case, and the word that opens a ProofLite script.
const KEYWORDS: &str = "all and andthen array as assuming assumption auto_rewrite axiom begin but \
    by cases challenge claim closure codatatype coinductive cond conjecture containing conversion \
    corecursive corollary datatype else elsif end endassuming endcases endcond endif endtable \
    exists exporting fact false forall formula from function ghost has_type if iff implies \
    importing in inductive judgement lambda law lemma let library macro measure nonempty_type not \
    o obligation of or orelse postulate proof proposition recursive sublemma subtype_of subtypes \
    table then theorem theory true type var when where with xor";

/// What an emitted theory or its proofs refer to, and so must not be hidden. The table of
/// functions has more.
const IN_USE: &str = "real list cons null min max pi e Integral Interval tm containment \
    coefficients domIntervalType P I lb ub setting e_num e_var e_add e_sub e_mul e_div e_min e_max \
    e_power e_real_power e_call e_integral f_e f_pi v_0 v_1 v_2 v_3 v_4 v_5 v_6 v_7 v_next r_lt \
    r_le r_gt r_ge r_ne c_compare c_within c_defined c_both box_end box_range on_piece on_cut \
    on_each on_range on_whole_line by_terms by_halves by_face mesh_whole mesh_bisect \
    check_algebraic check_exponential check_elementary check_algebraic_sound \
    check_exponential_sound check_elementary_sound algebraic_functions algebraic_value \
    algebraic_domain exponential_functions exponential_value exponential_domain \
    elementary_functions elementary_value elementary_domain coefficients_support";

/// What a theory refers to if it uses the rules, beside names that start with `rl_`.
const IN_USE_BY_RULES: &str = "check_rules check_exists check_rules_sound check_exists_sound tm_atan2 check_improper \
    check_crossing check_crossing_sound check_system check_system_sound check_improper_sound check_integral check_integral_sound \
    it_over it_none it_closed it_fading it_piece it_by_parts it_by_sides it_by_cases it_by_primitive it_by_quadrature \
    improper_integral end_at plus_infinity minus_infinity tm_rest";

/// And if it has differential equations, beside names that start with `fl_`.
const IN_USE_BY_FLOWS: &str = "check_flow check_flow_sound check_control check_control_sound deriv";

/// And if it has derivatives, sums or products.
const IN_USE_BY_CALCULUS: &str = "check_calculus check_calculus_sound check_calculus_exists \
    check_calculus_exists_sound deriv sigma product factorial nat int";

/// And if it has floats, beside names that start with `fp_`.
const IN_USE_BY_FLOATS: &str = "check_floats check_floats_sound binary64 binary32 round64 round32 ulp64 ulp32 \
    libm64 libm32 sqrt0 ln0 log1p0 two_to floor cbrt f_cbrt";

/// PVS refuses a theory that has the name of one in its prelude.
const PRELUDE_THEORIES: &str = include_str!("theory/prelude.txt");

/// The theories that an emitted one imports, and the one that `proveit FOLDER` starts from.
const LIBRARY_THEORIES: &str =
    "top taylor_model ck_record check_algebraic check_exponential check_elementary";

fn listed(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|word| word == name)
}

fn is_keyword(name: &str) -> bool {
    listed(KEYWORDS, &name.to_ascii_lowercase())
}

/// ProofLite ends a script at any word that starts with `qed`, PVS names its TCCs `NAME_TCC1`,
/// and the checker's own names start with `ck_`.
fn spelled(name: &str) -> String {
    let name: String = name
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
        .collect();
    let name = name.replace("_TCC", "_tcc");
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.to_ascii_lowercase().starts_with("qed")
        && !name.starts_with("ck_");
    if starts_well {
        name
    } else {
        format!("t_{name}")
    }
}

fn first_free(name: &str, unusable: impl Fn(&str) -> bool) -> String {
    let mut name = spelled(name);
    while is_keyword(&name) || unusable(&name) {
        name.push('_');
    }
    name
}

/// The name of the theory, and of the file, that `file_stem.tm` gives.
///
/// ```
/// assert_eq!(tm2pvs::emit::theory_name("gain"), "gain");
/// assert_eq!(tm2pvs::emit::theory_name("2nd try"), "t_2nd_try");
/// assert_eq!(tm2pvs::emit::theory_name("reals"), "reals_");
/// ```
pub fn theory_name(file_stem: &str) -> String {
    first_free(file_stem, |name| {
        listed(PRELUDE_THEORIES, name) || listed(LIBRARY_THEORIES, name)
    })
}

/// The names of one theory.
pub struct Names {
    written: HashMap<String, String>,
    /// Those that are reserved, and those that have been given out.
    taken: HashSet<String>,
    uses_rules: bool,
    has_flow: bool,
    has_floats: bool,
}

impl Names {
    /// Names that need no change are served first, so that none of them is changed. A function
    /// that a file may declare for itself reserves its names only if it is among those `applied`.
    pub fn new(
        written: &[&str],
        applied: &HashSet<Unary>,
        (uses_rules, has_flow, has_integers, has_calculus): (bool, bool, bool, bool),
        has_floats: bool,
    ) -> Self {
        let mut reserved: Vec<&str> = IN_USE.split_whitespace().collect();
        if has_integers {
            reserved.extend(["int", "floor", "ceiling", "floor_int"]);
        }
        if has_calculus {
            reserved.extend(IN_USE_BY_CALCULUS.split_whitespace());
        }
        if has_floats {
            reserved.extend(IN_USE_BY_FLOATS.split_whitespace());
        }
        if uses_rules {
            reserved.extend(IN_USE_BY_RULES.split_whitespace());
        }
        if has_flow {
            reserved.extend(IN_USE_BY_FLOWS.split_whitespace());
        }
        for function in Unary::ALL {
            let row = function.row();
            if row.reserved || applied.contains(function) {
                reserved.push(row.pvs);
                match row.term {
                    Term::Operator(name) | Term::Call(name, _) => reserved.push(name),
                    Term::Absent => {}
                }
            }
        }
        let mut names = Self {
            written: HashMap::new(),
            taken: reserved.into_iter().map(str::to_owned).collect(),
            uses_rules,
            has_flow,
            has_floats,
        };
        let (fine, others): (Vec<&str>, Vec<&str>) =
            (written.iter()).partition(|name| names.unused(name) == **name);
        for name in fine.into_iter().chain(others) {
            names.written(name);
        }
        names
    }

    /// The PVS name of a name in the source.
    pub fn written(&mut self, name: &str) -> String {
        if let Some(known) = self.written.get(name) {
            return known.clone();
        }
        let new = self.fresh(name);
        self.written.insert(name.to_owned(), new.clone());
        new
    }

    /// A name that nothing else in the theory has.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let new = self.unused(wanted);
        self.taken.insert(new.clone());
        new
    }

    /// A name that nothing in the theory has so far. It is not kept from others.
    pub fn unused(&self, wanted: &str) -> String {
        let starts_with = |prefix: &str| spelled(wanted).starts_with(prefix);
        let is_the_library = self.uses_rules && starts_with("rl_")
            || self.has_flow && starts_with("fl_")
            || self.has_floats && (starts_with("fp_") || starts_with("rl_"));
        let prefix = if is_the_library { "t_" } else { "" };
        first_free(&format!("{prefix}{wanted}"), |n| self.taken.contains(n))
    }
}

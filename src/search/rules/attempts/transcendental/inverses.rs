//! The ranges of the inverse functions and what undoes them, from the known facts about `atan`.

use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem, int};
use crate::stage::search::rules::attempts::polynomial::{Plan, System, extend, solve};
use crate::stage::search::rules::identities::{definition, of_sum};
use crate::stage::search::rules::steps::derive::{
    as_form, back, by_contradiction, cases, cite, cite_with, obtain, replace, rewritten, right,
    without_abs,
};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::signs::ByForm;
use crate::stage::syntax::Unary;

/// The fact, by algebra on these theorems alone.
fn show(goal: &Goal, fact: &Fact, given: &[Theorem]) -> Found<Theorem> {
    by_contradiction(goal, fact, |goal, contrary| {
        let mut system = System::new(&goal);
        extend(&mut system, [given, &[contrary]].concat(), &mut |_, _| {
            Ok(Vec::new())
        })?;
        solve(system, Plan::Eliminate)
    })
}

/// The definition of the atom's function. Where that is a logarithm, the goal learns that its
/// argument is positive.
pub fn defined(goal: &Goal, atom: &Term) -> Found<Option<Theorem>> {
    let Some(equation) = definition(goal, atom)? else {
        return Ok(None);
    };
    if let Op::Unary(function @ (Unary::Asinh | Unary::Acosh)) = atom.op() {
        let (a, mut given) = (&atom.args()[0], Vec::new());
        if *function == Unary::Acosh {
            let above = obtain(goal, &Fact::new(&(a - int(1)), Signs::NONNEGATIVE))?;
            let product = above.term() * (above.term() + int(2));
            goal.remember(&as_form(goal, &(a.power(2) - int(1)), &product, &[], &[a])?)?;
            given.push(above);
        }
        let positive = Fact::new(&right(&equation).args()[0], Signs::POSITIVE);
        goal.remember(&show(goal, &positive, &given)?)?;
    }
    Ok(Some(equation))
}

/// For `asin(x)`: its definition as twice an arctangent, the argument of that, and the root in it.
fn halved(goal: &Goal, x: &Term) -> Found<(Theorem, Term, Term)> {
    let defined = cite(goal, Known::AsinAtan, &[x])?;
    let radicand = int(1) - x.power(2);
    let product = (x + int(1)) * (int(1) - x);
    goal.remember(&as_form(goal, &radicand, &product, &[], &[x])?)?;
    let tangent = right(&defined).args()[1].args()[0].clone();
    Ok((defined, tangent, radicand.call(Unary::Sqrt)))
}

/// The two ends of the range of an arctangent or an arcsine.
pub fn range(goal: &Goal, atom: &Term) -> Found<Vec<Theorem>> {
    let x = &atom.args()[0];
    if matches!(atom.op(), Op::Unary(Unary::Atan)) {
        return without_abs(goal, &cite(goal, Known::AtanRange, &[x])?).map(Vec::from);
    }
    let (defined, t, _) = halved(goal, x)?;
    let (quarter, mirror) = (
        cite(goal, Known::AtanOne, &[])?,
        cite(goal, Known::AtanNeg, &[&t])?,
    );
    let end = |t: Term, asin: Term, mirrored: Term| {
        let under = show(goal, &Fact::new(&(&t - int(1)), Signs::NONPOSITIVE), &[])?;
        let signs = Signs::NONPOSITIVE.code().into();
        let rises = cite_with(goal, Known::AtanRises, signs, &[&t, &int(1)], &[&under])?;
        let shown = int(2) * (rises.term() + quarter.term()) + mirrored;
        let given = [&rises, &quarter, &defined, &mirror];
        as_form(goal, &(asin - Term::pi() / int(2)), &shown, &given, &[])
    };
    Ok(vec![
        end(t.clone(), atom.clone(), defined.term().clone())?,
        end(-&t, -atom, -(defined.term() + int(2) * mirror.term()))?,
    ])
}

/// The value of the sine or cosine of an arctangent or arcsine, or of the exponential of a logarithm.
pub fn undone(goal: &Goal, atom: &Term) -> Found<Theorem> {
    let inverse = &atom.args()[0];
    let (x, is_sine) = (
        &inverse.args()[0],
        matches!(atom.op(), Op::Unary(Unary::Sin)),
    );
    match inverse.op() {
        Op::Unary(Unary::Ln) => cite(goal, Known::ExpLn, &[x]),
        Op::Unary(Unary::Atan) if is_sine => cite(goal, Known::SinAtan, &[x]),
        Op::Unary(Unary::Atan) => cite(goal, Known::CosAtan, &[x]),
        _ => {
            let (defined, t, root) = halved(goal, x)?;
            let (unfolded, half) = (replace(goal, atom, &[&defined])?, t.call(Unary::Atan));
            let given = [
                of_sum(goal, right(&unfolded), &half, &half)?,
                cite(goal, Known::SinAtan, &[&t])?,
                cite(goal, Known::CosAtan, &[&t])?,
                unfolded,
            ];
            show(
                goal,
                &Fact::equal(atom, if is_sine { x } else { &root }),
                &given,
            )
        }
    }
}

/// `cos(h) > 0`, since `h` is then an arctangent. The terms show that `pi/2 + h` and `pi/2 - h` are positive.
pub fn positive_cosine(goal: &Goal, h: &Term, [below, above]: [Term; 2]) -> Found<Theorem> {
    let room = Term::pi() / int(2) - h.call(Unary::Abs);
    let inside = cases(goal, h, Signs::NONNEGATIVE, |goal, sign| {
        let (known, shown) = match sign.signs().within(Signs::NONNEGATIVE) {
            true => (Known::AbsAbove, &above),
            false => (Known::AbsBelow, &below),
        };
        let equation = replace(&goal, &room, &[&cite(&goal, known, &[h])?])?;
        back(
            &goal,
            &equation,
            &as_form(&goal, right(&equation), shown, &[], &[])?,
        )
    })?;
    let undone = cite_with(goal, Known::AtanTan, 0, &[h], &[&inside])?;
    let cosine = cite(
        goal,
        Known::CosAtan,
        &[&(h.call(Unary::Sin) / h.call(Unary::Cos))],
    )?;
    let cosine = rewritten(goal, &cosine, &[&undone])?;
    let sign = ByForm::new(goal, &[]).theorem(right(&cosine))?;
    back(goal, &cosine, &sign.ok_or(Cause::SidesMeet)?)
}

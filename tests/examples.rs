//! The files in `examples/` are right, and their properties are strong enough to notice when they
//! are not.

use std::fs;

use expect_test::expect_file;

use crate::support::{Folder, repository, run_in};

#[test]
fn examples_have_no_errors_or_warnings() {
    let output = run_in(repository(), &["check", "--deny-warnings", "examples"]);
    assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
}

#[test]
fn examples_are_formatted() {
    let output = run_in(repository(), &["fmt", "--check", "examples"]);
    assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
}

#[test]
fn examples_give_their_results() {
    for name in example_names() {
        let output = run_in(&repository().join("examples"), &["eval", &name]);
        assert_eq!(output.status, 0, "{name}: {}", output.stderr);
        let results = repository().join(format!("tests/results/{name}.txt"));
        expect_file![results].assert_eq(&output.stdout);
    }
}

#[test]
fn the_editors_offer_every_example() {
    let list = fs::read_to_string(repository().join("editors/common/src/examples.ts")).unwrap();
    let entries = list.split("file: \"").skip(1);
    let mut offered: Vec<_> = entries.map(|it| it.split('"').next().unwrap()).collect();
    offered.sort_unstable();
    assert_eq!(offered, example_names());
}

fn example_names() -> Vec<String> {
    let entries = fs::read_dir(repository().join("examples")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// One test for each bug: in this example, replacing this text by that is reported with this code.
macro_rules! planted_bugs {
    ($($name:ident: $file:literal, $right:literal => $wrong:literal, $code:literal;)*) => {
        $(#[test]
        fn $name() {
            check_bug($file, $right, $wrong, $code);
        })*
    };
}

planted_bugs! {
    the_bug_that_the_tour_suggests: "tour.nom",
        ", `Γ ⊢ N : A`" => ", `Γ ⊢ N : B`", "counterexample";
    alpha_conversion_to_an_atom_that_is_not_fresh: "laws.nom",
        "b # t => a. t ==" => "a. t ==", "counterexample";
    substitution_captures: "lambda.nom",
        "new z. Lam(z. subst(f @ z, v, n))"
            => "new z. Lam(v. subst(f @ z, v, n)[z := v])", "counterexample";
    substitution_forgets_the_argument: "lambda.nom",
        "App(subst(f, v, n), subst(arg, v, n))" => "App(subst(f, v, n), arg)", "counterexample";
    substitution_lemma_lacks_its_side_condition: "lambda.nom",
        "x != y and x # L =>" => "x != y =>", "counterexample";
    binders_are_opened_at_different_atoms: "lambda.nom",
        "new x. alike(f @ x, g @ x)" => "new x, y. alike(f @ x, g @ y)", "counterexample";
    beta_forgets_to_substitute: "lambda.nom",
        "[body[x := arg]]" => "[body]", "may-escape";
    development_forgets_the_argument: "lambda.nom",
        "[x := develop(arg)]" => "[x := arg]", "counterexample";
    neutral_terms_forget_a_case: "lambda.nom",
        "  Lam(_) -> false,\n" => "", "missing-case";
    eigenvariable_is_not_generalised: "first_order.nom",
        "Some(All(x. proves(Γ, p)?))" => "Some(proves(Γ, p)?)", "may-escape";
    cut_forgets_the_witness: "first_order.nom",
        "cut(p[x := witness], rest)" => "cut(p[x := Zero], rest)", "counterexample";
    cut_drops_what_follows_an_implication: "first_order.nom",
        "cut(cut(arg, body), rest)" => "cut(arg, body)", "counterexample";
    elimination_forgets_a_subproof: "first_order.nom",
        "AllRight(x. eliminate(p))" => "AllRight(x. p)", "counterexample";
    application_ignores_the_argument_type: "system_f.nom",
        "type_of(Γ, arg) == Some(A)" => "type_of(Γ, arg) != None", "counterexample";
    type_application_substitutes_the_wrong_type: "system_f.nom",
        "Some(body[α := A])" => "Some(body[α := id_type])", "counterexample";
    type_variable_is_captured: "system_f.nom",
        "Some(TLam(α. step(body)?))" => "Some(TLam(β. step(body)?[α := β]))", "may-capture";
    extruded_name_leaves_its_scope: "pi.nom",
        "`τ ≺ (νx) (p | q[y := x])`" => "`τ ≺ p | q[y := x]`", "may-escape";
    private_name_is_sent_as_a_public_one: "pi.nom",
        "[`c!(x) ≺ p`]" => "[`c!⟨x⟩ ≺ p`]", "escape";
    scope_extrusion_lacks_its_side_condition: "pi.nom",
        "x # q => " => "", "counterexample";
    fresh_name_is_not_fresh_for_the_replacement: "lambda.nom",
        "fresh((f, v, n))" => "fresh((f, v))", "counterexample";
    occurs_check_is_left_out: "ml.nom",
        " if α # T ->" => " ->", "counterexample";
    let_does_not_generalise: "ml.nom",
        "(x, generalise(Γ, T, state))" => "(x, []. T)", "counterexample";
    letrec_ignores_its_guesses: "ml.nom",
        "equate(guesses, types, state)?" => "state", "counterexample";
    variables_of_the_context_are_generalised: "ml.nom",
        "filter(fun α -> α # Γ, supp(T))" => "supp(T)", "assertion-failed";
    judgement_lacks_an_assumption: "unification.nom",
        "a # ?M, b # ?M |-" => "a # ?M |-", "needs-freshness";
    alpha_rule_opens_at_different_atoms: "lambda_rules.nom",
        "new x. alike(f @ x, g @ x)" => "new x, y. alike(f @ x, g @ y)", "counterexample";
    parallel_beta_forgets_the_argument: "lambda_rules.nom",
        "M'[x := N']" => "M'[x := N]", "counterexample";
    parallel_reduction_stops_at_a_binder: "lambda_rules.nom",
        "`λx. M ⇛ λx. M'`" => "`λx. M ⇛ λx. M`", "counterexample";
    branches_may_differ_in_type: "stlc_rules.nom",
        "`Γ ⊢ M : A`, `Γ ⊢ N : A`" => "`Γ ⊢ M : A`, `Γ ⊢ N : _`", "counterexample";
    condition_need_not_be_boolean: "stlc_rules.nom",
        "`Γ ⊢ L : bool`" => "`Γ ⊢ L : _`", "counterexample";
    hidden_variable_keeps_its_type: "stlc_rules.nom",
        "lookup(x, Γ) == Some(A)" => "member((x, A), Γ)", "counterexample";
    subtyping_climbs_only_one_bound: "fsub_rules.nom",
        "Some(U), `Δ ⊢ U <: T`" => "Some(T)", "counterexample";
    argument_need_not_be_a_subtype: "fsub_rules.nom",
        ", `Δ ⊢ A <: S`" => "", "counterexample";
    instance_takes_the_bound_for_the_argument: "fsub_rules.nom",
        "T[X := S]" => "T[X := U]", "counterexample";
    communication_forgets_to_substitute: "pi_rules.nom",
        "Q'[x := m]" => "Q'", "counterexample";
    private_name_is_sent_on_any_channel: "pi_rules.nom",
        "c!⟨x⟩" => "_!⟨x⟩", "counterexample";
    restriction_is_dropped_after_a_step: "pi_rules.nom",
        "α ≺ (νx) P'" => "α ≺ P'", "counterexample";
    eigenvariable_is_any_term: "sequent_rules.nom",
        "`Γ ⊢[n] A, Δ'`" => "`Γ ⊢[n] A[x := $((t: Term))], Δ'`", "counterexample";
    implication_is_used_without_its_premise: "sequent_rules.nom",
        "`Γ' ⊢[n] A, Δ`, " => "", "counterexample";
    axiom_sees_only_the_first_formula: "sequent_rules.nom",
        "`Γ ≈ A, _`, is_atomic" => "Γ == A :: _, is_atomic", "counterexample";
}

fn check_bug(file: &str, right: &str, wrong: &str, code: &str) {
    let source = fs::read_to_string(repository().join("examples").join(file)).unwrap();
    assert_eq!(
        source.matches(right).count(),
        1,
        "`{right}` must occur once in {file}"
    );
    let found = Folder::with(&[(file, &source.replace(right, wrong))]).check(file);
    assert!(
        found.iter().any(|it| it["code"] == code),
        "expected `{code}`, got {found:#?}"
    );
}

// The files of `examples/`, in the order in which an editor offers them.

export interface Example {
  file: string;
  title: string;
}

export const EXAMPLES: readonly Example[] = [
  { file: "tour.nom", title: "A first look" },
  { file: "stlc_rules.nom", title: "Simply typed λ-calculus: type safety and inference" },
  { file: "church.lam", title: "λ file: data from nothing but functions" },
  { file: "homework.lc", title: "Elsa script: reductions written for homework" },
  { file: "laws.nom", title: "The laws of names" },
  { file: "lambda.nom", title: "Untyped λ-calculus, by functions" },
  { file: "lambda_rules.nom", title: "Untyped λ-calculus, by rules" },
  { file: "system_f.nom", title: "System F: a type checker" },
  { file: "fsub_rules.nom", title: "System F<:, from the POPLmark challenge" },
  { file: "ml.nom", title: "Mini-ML: algorithm W" },
  { file: "pi.nom", title: "π-calculus, by functions" },
  { file: "pi_rules.nom", title: "π-calculus, by rules" },
  { file: "first_order.nom", title: "First-order logic: cut elimination" },
  { file: "sequent_rules.nom", title: "Sequent calculus as a theorem prover" },
  { file: "unification.nom", title: "Nominal unification" },
];

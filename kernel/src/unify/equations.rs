//! Solving equations, by merging the classes of their sides.

use super::graph::{Demand, Form, Graph, STEPS_PER_DEMAND, Suspension};
use super::meter::Meter;
use super::outline::describe;
use super::{Failure, Term};
use crate::Permutation;

/// Makes two terms equal, but for the freshness that this demands.
///
/// Each step merges two classes or ends a branch, so this stops even if the terms have become
/// cyclic.
pub(super) fn equate(
    graph: &mut Graph,
    left: Term,
    right: Term,
    unknowns: Unknowns,
    meter: &mut Meter<'_>,
) -> Result<(), Failure> {
    let mut equations = vec![Equation {
        left,
        permutation: Permutation::identity(),
        right,
    }];
    while let Some(equation) = equations.pop() {
        let Suspension {
            permutation: on_left,
            term: left,
        } = graph.find(equation.left, meter)?;
        let Suspension {
            permutation: on_right,
            term: right,
        } = graph.find(equation.right, meter)?;
        let permutation = on_left
            .inverse()
            .after(&equation.permutation)
            .after(&on_right);

        if left == right {
            // `t == π · t` exactly when `t` holds none of the atoms that `π` moves.
            meter.spend(STEPS_PER_DEMAND * permutation.len())?;
            let demands = permutation.moved().map(|atom| Demand { atom, term: left });
            graph.demands.extend(demands);
            continue;
        }

        let new_root = match (&graph.forms[left.0], &graph.forms[right.0]) {
            (Form::Unknown(_), _) if unknowns == Unknowns::Solvable => Side::Right,
            (_, Form::Unknown(_)) if unknowns == Unknowns::Solvable => Side::Left,
            (left_form, _) => {
                let is_ground = matches!(left_form, Form::Ground(_));
                let roots = Equation {
                    left,
                    permutation: permutation.clone(),
                    right,
                };
                if !decompose(graph, roots, &mut equations) {
                    let right = Suspension::new(on_left.after(&permutation), right);
                    let left = describe(graph, Suspension::new(on_left, left), meter);
                    let right = describe(graph, right, meter);
                    return Err(Failure::Clash(left?, right?));
                }
                if is_ground { Side::Left } else { Side::Right }
            }
        };
        match new_root {
            Side::Left => graph.link(right, Suspension::new(permutation.inverse(), left)),
            Side::Right => graph.link(left, Suspension::new(permutation, right)),
        }
    }
    Ok(())
}

/// What an equation may do to the unknowns in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unknowns {
    /// It may give them values.
    Solvable,
    /// It must hold whatever their values are.
    Arbitrary,
}

/// `left == permutation · right`
struct Equation {
    left: Term,
    permutation: Permutation,
    right: Term,
}

/// One side of an equation.
enum Side {
    Left,
    Right,
}

/// Replaces an equation by those of its parts, or returns false if its sides differ at the top.
fn decompose(graph: &mut Graph, equation: Equation, equations: &mut Vec<Equation>) -> bool {
    let Equation {
        left,
        permutation,
        right,
    } = equation;
    match (graph.outermost(left), graph.outermost(right)) {
        (Form::Ground(left), Form::Ground(right)) => left == right.permute(&permutation),
        (Form::Abstraction(a, left), Form::Abstraction(b, right)) => {
            let facing = permutation.apply(b);
            let permutation = if a == facing {
                permutation
            } else {
                let atom = permutation.inverse().apply(a);
                graph.demands.push(Demand { atom, term: right });
                Permutation::swap(a, facing).after(&permutation)
            };
            equations.push(Equation {
                left,
                permutation,
                right,
            });
            a.sort() == b.sort()
        }
        (Form::Node(left_head, lefts), Form::Node(right_head, rights)) => {
            for (&left, &right) in lefts.iter().zip(&rights).rev() {
                equations.push(Equation {
                    left,
                    permutation: permutation.clone(),
                    right,
                });
            }
            left_head == right_head && lefts.len() == rights.len()
        }
        _ => false,
    }
}

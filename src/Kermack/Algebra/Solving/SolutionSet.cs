using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Solving;

/// <summary>
/// Part of the solutions of a system: those that <paramref name="Values"/> takes where the free variables make each of
/// <paramref name="Equations"/> zero and none of <paramref name="NonZero"/>.
/// </summary>
/// <param name="Values">Each unknown of the system, in the free variables and the parameters.</param>
/// <param name="Free">The variables that have not been eliminated.</param>
/// <param name="Equations">What is still to be solved.</param>
/// <param name="NonZero">Denominators, and the cases that other parts cover.</param>
internal sealed record SolutionSet(
    IReadOnlyList<RationalFunction> Values,
    IReadOnlyList<int> Free,
    IReadOnlyList<Polynomial> Equations,
    IReadOnlyList<Polynomial> NonZero
)
{
    public bool IsPoint => Free.Count == 0 && Equations.Count == 0;

    /// <summary>One solution for each root of one equation in one variable.</summary>
    public bool IsRoots => Free.Count == 1 && Equations.Count == 1;

    /// <summary>A curve or surface, with the free variables for its coordinates.</summary>
    public bool IsFamily => Free.Count > 0 && Equations.Count == 0;

    public SolutionSet Requiring(params IEnumerable<Polynomial> zero) => this with { Equations = [.. Equations, .. zero] };

    public SolutionSet Excluding(params IEnumerable<Polynomial> zero) => this with { NonZero = [.. NonZero, .. zero] };
}

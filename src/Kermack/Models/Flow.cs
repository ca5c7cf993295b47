using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>So many of one state, on one side of a flow.</summary>
internal sealed record Share(Symbol State, Rational Count);

/// <summary>A movement such as <c>S + I -> 2 I</c>. The rate is that of the whole flow, never per head.</summary>
internal sealed record Flow(IReadOnlyList<Share> From, IReadOnlyList<Share> To, Expr Rate)
{
    /// <summary>The line of the flow, or of the equation that it was recovered from.</summary>
    public int Line { get; init; }

    /// <summary>The states that the flow empties, on balance.</summary>
    public IEnumerable<Symbol> Sources => From.Select(share => share.State).Distinct().Where(state => Change(state).IsNegative);

    /// <summary>The states that the flow fills, on balance.</summary>
    public IEnumerable<Symbol> Targets => To.Select(share => share.State).Distinct().Where(state => Change(state).IsPositive);

    /// <summary>The two sides as they are written: <c>S -> I</c>.</summary>
    public string Arrow => $"{Side(From)} -> {Side(To)}".Trim();

    /// <summary>The net change of a state each time that the flow fires.</summary>
    public Rational Change(Symbol state) => Count(To, state) - Count(From, state);

    public override string ToString() => $"{Arrow} : {Rate}";

    private static Rational Count(IReadOnlyList<Share> side, Symbol state) =>
        side.Where(share => share.State == state).Aggregate(Rational.Zero, (total, share) => total + share.Count);

    private static string Side(IReadOnlyList<Share> side) =>
        string.Join(
            " + ",
            side.Select(share => share.Count == Rational.One ? share.State.Name : $"{(Expr)share.Count} {share.State.Name}")
        );
}

using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>These are the words that models use.</summary>
internal enum Noise
{
    Normal,
    LogNormal,
    Poisson,
    NegativeBinomial,
    Binomial,
}

/// <summary>A rate summed over the reporting period of a row of data.</summary>
/// <param name="Symbol">Stands for the sum in formulas. It is spelt as it is written: <c>incidence(S -> I)</c>.</param>
/// <param name="Rate">What is summed.</param>
internal sealed record Incidence(Symbol Symbol, Expr Rate);

/// <summary>How a column of data arises from the model: <c>cases ~ Poisson(rho*incidence(S -> I))</c>.</summary>
/// <param name="Column">Its heading.</param>
/// <param name="Noise">The distribution of a value.</param>
/// <param name="Arguments">The distribution's, in the model's names and the symbols of the incidences.</param>
/// <param name="Incidences">Those that the arguments use.</param>
internal sealed record Observation(string Column, Noise Noise, IReadOnlyList<Expr> Arguments, IReadOnlyList<Incidence> Incidences)
{
    public bool IsCount => Noise >= Noise.Poisson;

    /// <summary>The mean of a value, or for <see cref="Noise.LogNormal"/> its median.</summary>
    public Expr Centre => Noise == Noise.Binomial ? Arguments[0] * Arguments[1] : Arguments[0];

    public override string ToString() =>
        $"{(Column.AsSpan().ContainsAny("~∼#;=") ? $"\"{Column}\"" : Column)} ~ {Noise}({string.Join(", ", Arguments)})";
}

using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Sweeps;
using Kermack.Models;

namespace Kermack.Inference.Fitting;

/// <summary>R0 as a formula in a fit's unknowns. It is sought at the guess, while the fit runs, and then checked at the estimate.</summary>
internal sealed class FittedReproduction(VariedModel varied)
{
    private Reproduction? found =
        varied.Model.Find(Report.R0) is null && new ModelAnalysis(varied.Model) is { Subject.IsTooLarge: false } analysis
            ? analysis.Reproduction
            : null;

    /// <summary>Whether the model has an R0, its own or that of its next-generation matrix.</summary>
    public bool Exists =>
        found?.Value is not null
        || (
            varied.Model.Find(Report.R0) is Definition
            && !varied
                .Model.Expand(Report.R0)
                .Symbols.Any(name => name == Symbol.Time || varied.Model.StateSymbols.Contains(name))
        );

    public IReadOnlyList<string> Notes => found?.Notes ?? [];

    /// <summary>Other values can call for another disease-free state, and so another formula.</summary>
    public void Check(double[] values)
    {
        var model = varied.At(values);
        if (
            found is not null
            && !(
                found.Formula is { } formula
                && Reproduction.ValueOf(model, found.Structure) is var value
                && Math.Abs(model.AtCurrentValues(formula.Plain).Evaluate() - value) <= 1e-6 * value
            )
        )
        {
            found = new ModelAnalysis(model).Reproduction;
        }
    }

    /// <summary>With no formula R0 stays a name, and is worked out from the matrix at each point.</summary>
    public Report WrittenOut(Report report) =>
        found?.Formula is { } formula ? report with { Formula = report.Formula.Substitute(Report.R0, formula.Plain) } : report;
}

using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Sections;

/// <summary>Turns of phrase that every part of an analysis shares.</summary>
internal abstract class Wording(ModelAnalysis analysis)
{
    /// <summary>A formula longer than this, as <see cref="Simplifier.Length"/> counts, is more trouble than help in the text.</summary>
    protected const int Readable = 110;

    protected ModelAnalysis Analysis => analysis;

    protected Notation Notation => analysis.Subject.Notation;

    protected Phrase NoInfection => analysis.Model.Infection.Infected is null
        ? Say($"The flows show no infection. If there is one, name its compartments with a line such as {new Code("infected E, I")}.")
        : $"The file says that the model has no infection.";

    /// <summary>A section under a finding's standing, which ends with the reason for that and the finding's notes.</summary>
    protected static Section Titled(Phrase heading, Finding finding, IEnumerable<Block> blocks) =>
        new(heading, finding.Standing, [.. blocks, .. Caveats(finding)]);

    protected static IEnumerable<Block> Caveats(Finding finding) =>
    [
        .. finding.Reason is null ? [] : new Block[]
        {
            new Paragraph($"{(finding.Standing == Standing.NotFound ? "Not found" : "Not proved")}, because {finding.Reason}."),
        },
        .. finding.Notes.Select(note => new Note($"{note}")),
    ];

    protected static bool IsShort(Expr? formula, int limit = Readable) => formula is not null && Simplifier.Length(formula) <= limit;

    /// <summary>A number with four digits, to stand in a formula.</summary>
    protected static Expr Rounded(double value) => Rationals.ParseDecimal(value.ToString("E3", CultureInfo.InvariantCulture));

    protected static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    /// <summary>"S = 990, I = 10".</summary>
    protected static Phrase Values(IEnumerable<Symbol> names, IEnumerable<double> values) =>
        Phrase.List(names.Zip(values, Phrase (name, value) => $"{name} = {value}"));

    /// <summary>A length of time, in the model's unit if it names one.</summary>
    protected Phrase Duration(double time) => analysis.Model.TimeUnit is { } unit
        ? Say($"{time:3} {unit}{(time == 1 || unit.Length < 3 ? "" : "s")}")
        : $"{time:3} time units";

    /// <summary>The current value of a formula in parameters and introduced names.</summary>
    protected double? ValueOf(Expr formula) => Finite(formula.Evaluate(Notation.Value));

    /// <summary>What the names that the analysis has introduced, such as N, stand for.</summary>
    protected IEnumerable<Line> Meanings(IEnumerable<Expr> formulas) => formulas.SelectMany(formula => formula.Symbols).Distinct()
        .Where(name => Notation.MeaningOf(name) is not null && analysis.Model.Find(name) is null)
        .Select(name => new Line(name, Notation.MeaningOf(name)!) { Value = ValueOf(name) });
}

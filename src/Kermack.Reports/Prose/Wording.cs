using System.Globalization;
using System.Text.RegularExpressions;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Reports.Documents;
using Kermack.Simulation;
using Kermack.Simulation.Methods;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Prose;

/// <summary>Turns of phrase that every part of an analysis shares.</summary>
internal abstract partial class Wording(ModelAnalysis analysis)
{
    /// <summary>
    /// A formula longer than this, as <see cref="Simplifier.Length"/> counts, is more trouble than help in the text.
    /// </summary>
    protected const int Readable = 110;

    protected ModelAnalysis Analysis => analysis;

    protected Notation Notation => analysis.Subject.Notation;

    protected bool HasValues => analysis.Subject.Values.IsComplete;

    protected Phrase NoInfection =>
        analysis.Model.Infection.Infected is null
            ? Say(
                $"The flows show no infection. If there is one, name its compartments with a line such as "
                    + $"{new Code("infected E, I")}."
            )
            : $"The file says that the model has no infection.";

    /// <summary>A section under a finding's standing, which ends with the reason for that and the finding's notes.</summary>
    protected Section Titled(Phrase heading, Finding finding, IEnumerable<Block> blocks) =>
        new(heading, finding.Standing, [.. blocks, .. Caveats(finding)]);

    protected IEnumerable<Block> Caveats(Finding finding) =>
        [
            .. finding.Reason is null
                ? []
                : new Block[]
                {
                    new Paragraph(
                        $"{(finding.Standing == Standing.NotFound ? "Not found" : "Not proved")}, because {finding.Reason}."
                    ),
                },
            .. finding.Notes.Select(note => new Note(Typeset(note))),
        ];

    protected static bool IsShort(Expr? formula, int limit = Readable) =>
        formula is not null && Simplifier.Length(formula) <= limit;

    protected static Symbol Primed(Symbol name) => new(name.Name + "′");

    /// <summary>A number with four digits, to stand in a formula.</summary>
    protected static Expr Rounded(double value) => Rationals.ParseDecimal(value.ToString("E3", CultureInfo.InvariantCulture));

    /// <summary>"S = 990, I = 10".</summary>
    protected static Phrase Values(IEnumerable<Symbol> names, IEnumerable<double> values) =>
        Phrase.List(names.Zip(values, Phrase (name, value) => $"{name} = {value}"));

    /// <summary>The same for some states, with whole families added up where the model is shown by them.</summary>
    protected Phrase Totals(Dictionary<Symbol, double> values)
    {
        var names = analysis.Model.ByFamily(values.Keys);
        return Values(names, names.Select(name => analysis.Model.Expand(name).Evaluate(state => values[state])));
    }

    /// <summary>A length of time, in the model's unit if it names one.</summary>
    protected Phrase Duration(double time) =>
        analysis.Model.TimeUnit is { } unit
            ? Say($"{time:3} {unit}{(time == 1 || unit.Length < 3 ? "" : "s")}")
            : $"{time:3} time unit{(time == 1 ? "" : "s")}";

    /// <summary>The shortest form that a little work finds.</summary>
    protected Expr Simplified(Expr formula) =>
        WorkBudget.Within(Budgets.Step, () => Notation.Simplifier.Simplify(formula)) ?? formula;

    /// <summary>How solutions are computed.</summary>
    protected Phrase Integration()
    {
        Phrase pair = $"an explicit Runge–Kutta pair ({Literature.DormandPrince})";
        Phrase rosenbrock = $"a Rosenbrock method ({Literature.Steinebach})";
        Phrase stiff = rosenbrock;
        if (analysis.Model.States.Count >= MethodChoice.LeastSizeForBdf)
        {
            stiff = $"backward differentiation formulas or {rosenbrock}";
        }

        Phrase method = analysis.Options.Method switch
        {
            SolverMethod.Explicit => pair,
            SolverMethod.Stiff => stiff,
            _ => $"{pair}, or where they are stiff by {stiff}",
        };
        return $"The equations are solved by {method}, to a relative tolerance of {analysis.Options.RelativeTolerance} or less.";
    }

    /// <summary>The current value of a formula in parameters and introduced names.</summary>
    protected double? ValueOf(Expr formula) => Finite(formula.Evaluate(Notation.Value));

    /// <summary>What the names that the analysis has introduced, such as N, stand for.</summary>
    protected IEnumerable<Line> Meanings(IEnumerable<Expr> formulas) =>
        formulas
            .SelectMany(formula => formula.Symbols)
            .Distinct()
            .Where(name => Notation.MeaningOf(name) is not null && analysis.Model.Find(name) is null)
            .Select(name => new Line(name, Notation.MeaningOf(name)!) { Value = ValueOf(name) });

    /// <summary>A word that stands by itself, and not in a setting or a formula that a user would type.</summary>
    [GeneratedRegex(@"(?<=^| )([\w.]*\w(?:e-\d+)?)(?=[,.]?(?: |$))")]
    private static partial Regex LoneWord();

    /// <summary>A sentence from the library, with its states and its tiny numbers set as maths.</summary>
    private Phrase Typeset(string sentence) =>
        Phrase.Join(
            "",
            LoneWord()
                .Split(sentence)
                .Select(word =>
                    word is "t" or "R0" || (word is not ("a" or "A") && analysis.Model.StateSymbols.Contains(new Symbol(word)))
                        ? Say($"{new Symbol(word)}")
                    : word.Contains("e-") && double.TryParse(word, CultureInfo.InvariantCulture, out double tiny) && tiny > 0
                        ? Say($"{tiny:6}")
                    : $"{word}"
                )
        );
}

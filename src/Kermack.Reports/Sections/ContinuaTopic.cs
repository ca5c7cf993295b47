using System.Text.Json.Nodes;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;
using Kermack.Numerics;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ContinuaTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int LongestChain = 90;

    public override string Key => "continua";

    public override Finding Finding => Analysis.Equilibria;

    /// <summary>With no outbreak and no stable equilibrium to tell of, a family is where the paths end.</summary>
    public override IEnumerable<(int, Phrase)> Headlines() =>
        Analysis is { Reproduction: null, Equilibria: { Continua: [var only] } list }
        && list.Current.All(each => each.Stability.Verdict == Verdict.Unstable)
            ? [(30, $"There is a {Shape(only)} of equilibria. {Stability(only)}")]
            : [];

    public override Section? Section()
    {
        var list = Analysis.Equilibria;
        bool isAll = list is { Current.Count: 0, Others.Count: 0 };
        Block[] closing = !isAll
            ? []
            :
            [
                .. list.Standing == Standing.Proved ? [new Paragraph($"There is no other equilibrium.")] : Array.Empty<Block>(),
                .. Caveats(list),
            ];
        return list.Continua.Count == 0
            ? null
            : new Section(
                $"Families of equilibria",
                list.Standing,
                [.. list.Continua.Select(Describe), .. closing, .. isAll ? Portraits.Of(Analysis) : []]
            );
    }

    public override JsonNode Json() =>
        Items(
            Analysis.Equilibria.Continua.Select(family => new JsonObject
            {
                ["free"] = Strings(family.Free),
                ["formula"] = Map(family.States, family.Values.Select(value => (JsonNode)value.Plain.ToString())),
                ["feasible_when"] = family.Feasible?.Plain.ToString(),
                ["stable_when"] = family.Stable?.Plain.ToString(),
                ["feasible_ranges"] = Ends(family.FeasibleRanges),
                ["stable_ranges"] = Ends(family.StableRanges),
            })
        );

    private static JsonArray? Ends(IReadOnlyList<Interval>? ranges) =>
        ranges is null ? null : Items(ranges.Select(range => Items([Finite(range.Lower), Finite(range.Upper)])));

    public static Phrase Stretches(Symbol free, IReadOnlyList<Interval> ranges) =>
        Phrase.List(
            ranges.Select(
                Phrase (range) =>
                    (double.IsFinite(range.Lower), double.IsFinite(range.Upper)) switch
                    {
                        (true, true) => $"{free} from {range.Lower} to {range.Upper}",
                        (true, false) => $"{free} from {range.Lower} up",
                        (false, true) => $"{free} up to {range.Upper}",
                        _ => $"any {free}",
                    }
            )
        );

    private static bool IsPlain(Expr formula) => IsShort(formula, 50) && formula.Nodes().All(node => node.Coefficient.Bits < 40);

    private static string Shape(Continuum family) =>
        family.Free.Count switch
        {
            1 => "line",
            2 => "surface",
            var count => $"{count}-dimensional family",
        };

    /// <summary>An exact bound such as 117487665581/41000 tells a reader less than its first digits.</summary>
    private static Expr WithPlainNumbers(Expr condition) =>
        condition.Replace(node => node is Constant && !IsPlain(node) ? Rounded(node.Evaluate()) : null);

    /// <summary>Whether it is plain, and has no name that the report leaves unexplained.</summary>
    private bool IsClear(Expr formula) =>
        IsPlain(formula)
        && Meanings([formula])
            .All(line => Analysis.Conserved.Laws.Any(law => law.Total == line.Sides[0] && !ConservedTopic.HasLongWeights(law)));

    private Block Describe(Continuum family)
    {
        var values = family
            .States.Zip(family.Values, (state, value) => (State: state, Value: value.Shown))
            .Where(entry => entry.Value != entry.State)
            .ToLookup(entry => entry.Value.IsZero);
        Symbol[] empty = [.. values[true].Select(entry => entry.State)];

        // A chain of equals signs is never broken across lines.
        Phrase zeros =
            empty is [] ? Phrase.Empty
            : empty.Sum(state => state.Name.Length + 3) > LongestChain ? $"{Phrase.List(empty)} are 0"
            : Say($"{Phrase.Join(" = ", empty.Select(Phrase (state) => $"{state}"))} = 0");
        Phrase[] equations =
        [
            .. zeros.IsEmpty ? [] : new[] { zeros },
            .. values[false].Where(entry => IsClear(entry.Value)).Select(Phrase (entry) => $"{entry.State} = {entry.Value}"),
        ];
        Symbol[] implied = [.. values[false].Where(entry => !IsClear(entry.Value)).Select(entry => entry.State)];
        Phrase range =
            family.FeasibleRanges is { Count: > 0 } ranges ? Stretches(family.Free[0], ranges)
            : family.Feasible?.Shown is { IsOne: false } feasible && IsPlain(feasible)
                ? Say($"any {Phrase.List(family.Free)} with {feasible}")
            : $"any feasible {Phrase.List(family.Free)}";
        Phrase rest =
            implied.Length == 0
                ? Phrase.Empty
                : $", with {Phrase.List(implied)} following from {(family.Free.Count > 1 ? "them" : "it")}";
        Phrase place = equations.Length == 0 ? Phrase.Empty : $" where {Phrase.List(equations)},";
        return new Paragraph($"There is a {Shape(family)} of equilibria{place} for " + $"{range}{rest}. {Stability(family)}");
    }

    private Phrase Stability(Continuum family) =>
        (family.Stable?.Shown, family.StableRanges) switch
        {
            ({ IsOne: true }, _) => $"All of it is stable.",
            ({ IsZero: true }, _) => $"None of it is stable.",
            (Call { Function.IsComparison: true, Operands: [var free, var bound] } condition, _)
                when family.Free.Contains(free) && bound is not Constant && IsPlain(bound) && ValueOf(bound) is { } value =>
                $"It is stable for {condition} = {value}.",
            (_, []) => $"None of it is stable at these values.",
            (_, { } ranges) => $"It is stable for {Stretches(family.Free[0], ranges)}.",
            ({ } condition, _) when IsShort(condition, 2 * Readable) => $"It is stable for {WithPlainNumbers(condition)}.",
            _ => $"No short condition for its stability was found.",
        };
}

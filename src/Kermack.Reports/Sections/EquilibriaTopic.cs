using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class EquilibriaTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostShown = 16;

    public override string Key => "equilibria";

    public override Finding Finding => List;

    private EquilibriumList List => Analysis.Equilibria;

    public override IEnumerable<(int, Phrase)> Headlines()
    {
        var stable = List.Current.Where(each => each.Stability.Verdict == Verdict.Stable).ToList();
        string found = List.Standing == Standing.Proved ? "" : " found";
        string when = Analysis.Model.Events.Count > 0 ? " before any event" : "";
        if (stable is [var only])
        {
            var words = new EquilibriumWords(Analysis, only.Point, only.Stability, only.Formula);
            yield return (
                30,
                only.Stability.Period is { } period && IsSeenToSpiral(only.Stability)
                    ? Say(
                        $"The one stable equilibrium{found}{when} is {words.Place}; paths spiral into it with a period "
                            + $"of {Duration(period)}."
                    )
                    : $"The one stable equilibrium{found}{when} is {words.Place}."
            );
        }
        else if (stable.Count > 1)
        {
            yield return (
                30,
                $"{stable.Count} equilibria{found} are stable{when}, so the outcome depends on where the model starts."
            );
        }
        else if (
            HasValues
            && List is { Standing: not Standing.NotFound, Continua.Count: 0, Notes.Count: 0 }
            && List.Current.All(each => each.Stability.Verdict == Verdict.Unstable)
        )
        {
            yield return (
                30,
                List.Current.Count == 0
                    ? Say($"No equilibrium {(found == "" ? "exists" : "was found")}{when}.")
                    : $"No equilibrium{found} is stable{when}."
            );
        }
    }

    public override Section? Section()
    {
        // Where every equilibrium lies in a family, the next section says it all.
        if (List is { Current.Count: 0, Others.Count: 0, Continua.Count: > 0 })
        {
            return null;
        }

        return new Section(
            $"Equilibria",
            List.Standing,
            [
                .. List.Standing == Standing.NotFound ? [] : new Block[] { new Paragraph(Count()) },
                .. Caveats(List),
                .. Portraits.Of(Analysis),
                .. Jacobian(),
                .. Names(),
                .. List
                    .Current.Take(MostShown)
                    .Select(each =>
                        new EquilibriumWords(Analysis, each.Point, each.Stability, each.Formula)
                        {
                            Sibling = List
                                .Current.TakeWhile(other => other != each)
                                .Select(other => other.Formula)
                                .FirstOrDefault(other => IsSibling(other, each.Formula)),
                        }.Section()
                    ),
                .. List.Others.Select(each =>
                    new EquilibriumWords(Analysis, null, null, each)
                    {
                        Sibling = List
                            .Current.Select(other => other.Formula)
                            .Concat(List.Others.TakeWhile(other => other != each))
                            .FirstOrDefault(other => IsSibling(other, each)),
                    }.Section()
                        is var section
                    && HasValues
                    && !IsShort(each.Exists?.Shown)
                        ? new Working([section])
                        : (Block)section
                ),
            ]
        );
    }

    public override Phrase Absence() => $"No equilibrium is isolated. {new Code("--only continua")} gives their families.";

    public override JsonNode Json() =>
        Items(
            HasValues
                ? List.Current.Select(each => Describe(each, each.Formula))
                : List.Others.Select(formula => Describe(null, formula))
        );

    private JsonObject Describe(Equilibrium? current, EquilibriumFormula? formula)
    {
        var stability = current?.Stability;
        var linear = formula?.Linearisation;
        var global = Analysis.Global.Verdicts.FirstOrDefault(each => ReferenceEquals(each.Equilibrium, current));
        var general = global?.General
            ?? Analysis.Global.Elsewhere.FirstOrDefault(each => ReferenceEquals(each.Formula, formula)).Proof;
        return new JsonObject
        {
            ["state"] = current is null ? null : Map(current.Point.States, current.Point.Values),
            ["formula"] = formula is { Source.IsClosed: true }
                ? Map(formula.Source.System.States, formula.Values.Select(value => (JsonNode)value.Plain.ToString()))
                : null,
            ["stability"] = stability is null ? null : EquilibriumWords.Word(stability.Verdict),
            ["type"] = stability is null ? null : EquilibriumWords.Word(stability.Type),
            ["eigenvalues"] = stability is null
                ? null
                : Items(
                    stability.Eigenvalues.Select(each => new JsonObject
                    {
                        ["re"] = Finite(each.Real),
                        ["im"] = Finite(each.Imaginary),
                    })
                ),
            ["period"] = Finite(stability?.Period),
            ["e_folding"] = Finite(stability?.EFolding),
            ["standing"] = stability?.Standing.Label,
            ["equation"] = formula?.Equation?.Plain.ToString(),
            ["exists_when"] = formula?.Exists?.Plain.ToString(),
            ["stable_when"] = linear?.Stable?.Plain.ToString(),
            ["oscillates_when"] = linear?.Oscillation?.When.Plain.ToString(),
            ["global"] = new GlobalJson(Analysis).Of(global, general),
        };
    }

    /// <summary>A pair that dies away within a radian, and sooner than another mode, leaves no mark on the paths.</summary>
    private static bool IsSeenToSpiral(LocalStability stability) =>
        stability.Eigenvalues.MaxBy(each => each.Real).Imaginary != 0 || stability.Period < 2 * Math.PI * stability.EFolding;

    private static bool IsSibling(EquilibriumFormula? first, EquilibriumFormula? second) =>
        first?.Equation is not null && ReferenceEquals(first.Source.Part, second?.Source.Part);

    private IEnumerable<Block> Names()
    {
        var known = Analysis
            .Conserved.Laws.Select(law => law.Total)
            .Concat(Analysis.Reproduction?.Working?.Parts.Select(part => part.Name) ?? [])
            .Append(Analysis.Reproduction?.Name);
        Line[] names =
        [
            .. Meanings(
                    List.Current.Select(each => each.Formula)
                        .Concat(List.Others)
                        .OfType<EquilibriumFormula>()
                        .SelectMany(EquilibriumWords.FormulasOf)
                )
                .Where(line => !known.Contains(line.Sides[0])),
        ];
        return names.Length == 0 ? [] : [new Paragraph($"The formulas use"), new Display(names)];
    }

    private Phrase Count()
    {
        int count = HasValues ? List.Current.Count : List.Others.Count;
        string isolated = List.Continua.Count > 0 ? "isolated " : "";
        Phrase counted = count switch
        {
            0 => $"no {isolated}equilibrium",
            1 => $"one {isolated}equilibrium",
            _ => $"{count} {isolated}equilibria",
        };
        string method = List.UsedIntervals ? "Interval arithmetic" : "Exact algebra";
        Phrase shown = count > MostShown ? Say($" The first {MostShown} follow; {new Code("--json")} lists all.") : $"";
        return !HasValues ? $"Depending on the parameters there can be {counted}."
            : List.Standing != Standing.Proved ? $"A search found {counted}; there may be others.{shown}"
            : count == 0 ? Say($"{method} shows that there is {counted} at these values.")
            : $"There {(count == 1 ? "is" : "are")} {counted} at these values. {method} shows that none is missing.{shown}";
    }

    private IEnumerable<Block> Jacobian()
    {
        if (List.InSymbols is not { Free.Count: > 0 and <= 8 } system)
        {
            yield break;
        }

        var removed = system.Eliminated.Select(Phrase (entry) => $"{entry.Key} = {entry.Value}");
        string method = List is { Standing: Standing.Proved, UsedIntervals: false }
            ? "Each factor of an equation gives a case, in which states are eliminated in turn. "
                + "Solutions with a negative population are dropped. "
            : "";
        Phrase conservation = system.Laws.Count > 0 ? Say($"Conservation gives {Phrase.List(removed)}. ") : Phrase.Empty;
        yield return new Working([
            new Paragraph($"{conservation}At an equilibrium every rate is zero:"),
            new Display([.. system.ReducedRates.Select(rate => new Line(0, Analysis.Model.Abbreviate(rate)))]),
            new Paragraph($"{method}In {Phrase.List(system.Free)} the Jacobian is"),
            new Matrices((new Symbol("J"), system.Jacobian.Map(Analysis.Model.Abbreviate))),
            new Paragraph(
                $"An equilibrium is stable if all the eigenvalues there have negative real parts, and unstable if one has a "
                    + $"positive real part. The Routh–Hurwitz conditions ({Literature.Gantmacher}) decide that from "
                    + $"the coefficients of the "
                    + $"characteristic polynomial. On the borderline, higher terms may decide ({Literature.Kuznetsov})."
            ),
        ]);
    }
}

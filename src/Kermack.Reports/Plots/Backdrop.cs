using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Exploration;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Simulation.Jumps;

namespace Kermack.Reports.Plots;

/// <summary>What a solution is drawn over, for comparison: earlier scenarios, and random runs of the same model.</summary>
internal sealed class Backdrop(ModelAnalysis analysis, IReadOnlyList<Scenario> pinned, int runs, ulong seed)
{
    /// <summary>The jumps of all the runs together, in a brief analysis and in a full one.</summary>
    private const long FewJumps = 200_000,
        ManyJumps = 20_000_000;

    private static readonly Stroke[] Strokes = [Stroke.Dashed, Stroke.Dotted, Stroke.Thin];

    private readonly HashSet<string> remarks = [];

    /// <summary>Why some of it is missing.</summary>
    public IEnumerable<string> Remarks => remarks;

    /// <summary>Formulas against time, each in its own colour.</summary>
    public List<Mark> InTime(IReadOnlyList<Expr> formulas, double end, Func<Expr, int, Colour> colourOf) =>
        [
            .. Runs(formulas, end, [.. formulas.Select((formula, k) => (0, k + 1, colourOf(formula, k)))]),
            .. pinned.SelectMany(
                (scenario, place) =>
                {
                    var known = formulas.Index().Where(each => Has(scenario, each.Item)).ToList();
                    var trace = known.Count == 0 ? null : scenario.Course.Follow([.. known.Select(each => each.Item)], end);
                    return known.Select(
                        (each, k) =>
                            new Curve(Look.Series(trace!, k), colourOf(each.Item, each.Index), StrokeOf(place))
                            {
                                Reading = $"{each.Item} in {scenario.Name}",
                            }
                    );
                }
            ),
            .. pinned.Select((scenario, place) => new Curve([], Colour.Grey, StrokeOf(place)) { Legend = scenario.Name }),
        ];

    /// <summary>Paths in the plane of two states.</summary>
    public List<Mark> InPlane(IReadOnlyList<Symbol> states, double end) =>
        [
            .. Runs(states, end, [(1, 2, Colour.Grey)]),
            .. pinned
                .Index()
                .Where(each => states.All(state => Has(each.Item, state)))
                .Select(each => new Curve(
                    Look.PointsOf(each.Item.Course.Follow(states, end).Rows),
                    Colour.Ink,
                    StrokeOf(each.Index)
                )
                {
                    Label = each.Item.Name,
                }),
        ];

    private static Stroke StrokeOf(int place) => Strokes[place % Strokes.Length];

    /// <summary>A scenario may be of an earlier text, with other names.</summary>
    private static bool Has(Scenario scenario, Expr formula) =>
        formula.Symbols.All(name => scenario.Analysis.Model.Find(name) is not null);

    private IEnumerable<Mark> Runs(IReadOnlyList<Expr> formulas, double end, (int X, int Y, Colour Colour)[] curves)
    {
        if (runs == 0 || Paths(formulas, end) is not { } found)
        {
            return [];
        }

        Phrase legend = $"{runs} random run{(runs == 1 ? "" : "s")}{(found.AreExact ? "" : ", by tau-leaping")}";
        return
        [
            new Curve([], Colour.Grey, Stroke.Faint) { Legend = legend },
            .. curves.Select(curve => new Curve(
                [.. found.Paths.SelectMany(path => path.Select(row => new Point(row[curve.X], row[curve.Y])).Append(Point.Gap))],
                curve.Colour,
                Stroke.Faint
            )),
        ];
    }

    private RandomPaths? Paths(IReadOnlyList<Expr> formulas, double end)
    {
        bool isBrief = analysis.Subject.IsBrief;
        try
        {
            var options = new JumpOptions(seed, end) { MostJumps = (isBrief ? FewJumps : ManyJumps) / runs };
            var found = RandomPaths.Of(analysis, formulas, options, runs, mayLeap: !isBrief);
            remarks.UnionWith(
                found is null && !isBrief
                    ? ["The random runs failed, or need too many jumps. Ask for fewer, or a shorter time."]
                    : []
            );
            return found;
        }
        catch (InputException refusal)
        {
            remarks.Add(refusal.Message.Replace("--stochastic", "A random run", StringComparison.Ordinal));
            return null;
        }
    }
}

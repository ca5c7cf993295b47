using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Reductions;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ReductionsTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostShown = 3;

    public override string Key => "reductions";

    public override Finding Finding => Found;

    private Reduction Found => Analysis.Reduction;

    public override Section? Section() =>
        Blocks().ToList() is var blocks && (blocks.Count > 0 || Found.Standing == Standing.NotFound)
            ? Titled($"Reductions", Finding, blocks)
            : null;

    public override Phrase Absence() =>
        $"None was found: no total is conserved or has an equation of its own, and no state can be dropped.";

    public override JsonNode? Json() =>
        Found.Exact is not { } exact
            ? null
            : new JsonObject
            {
                ["exact"] = Json(exact),
                ["totals"] = Items(
                    Found.Limits.Select(total => new JsonObject
                    {
                        ["sum"] = $"{total.Law.Sum}",
                        ["limit"] = $"{total.Law.Total}",
                        ["path"] = $"{total.Path.Substitute(new Symbol(total.Name.Name + "(0)"), total.Start)}",
                    })
                ),
                ["limiting"] = Found.Limiting is { } limiting ? Json(limiting) : null,
                ["single_equation"] = Found.Epidemic is { } epidemic ? new SingleEquationWords(Analysis, epidemic).Json() : null,
            };

    private static Display Equations(ReducedSystem system) =>
        new([.. system.Core.Select(equation => new Line(new Symbol(equation.State.Name + "′"), equation.Rate))]);

    private static Phrase Eliminations(IReadOnlyList<KeyValuePair<Symbol, Expr>> states) =>
        states.Count <= MostShown && states.All(state => IsShort(state.Value, 50))
            ? Say($"gives {Phrase.List(states.Select(state => Say($"{state.Key} = {state.Value}")))}")
            : $"gives {Phrase.List(states.Select(state => state.Key))} from the other states";

    private static Phrase Followers(IReadOnlyList<Symbol> states) =>
        $"{Phrase.List(states)} {(states.Count == 1 ? "feeds" : "feed")} nothing back";

    private static Phrase Left(ReducedSystem system) =>
        system.Core.Count switch
        {
            0 => $"no equation",
            1 => $"one equation, in {system.Core[0].State}",
            > 8 => $"{system.Core.Count} equations",
            _ => $"{system.Core.Count} equations, in {Phrase.List(system.Core.Select(equation => equation.State))}",
        };

    private JsonObject Json(ReducedSystem system) =>
        new()
        {
            ["eliminated"] = Map(
                system.Eliminated.Keys,
                system.Eliminated.Values.Select(value => (JsonNode)$"{Notation.Plain(value)}")
            ),
            ["dropped"] = Strings(system.Followers),
            ["equations"] = Map(
                system.Core.Select(each => each.State),
                system.Core.Select(each => (JsonNode)$"{Notation.Plain(each.Rate)}")
            ),
        };

    private IEnumerable<Block> Blocks()
    {
        if (Found.Exact is { } exact && exact.Eliminated.Count + exact.Followers.Count > 0)
        {
            Phrase[] reasons =
            [
                exact.Eliminated.Count == 0 ? Phrase.Empty : $"Conservation {Eliminations([.. exact.Eliminated])}",
                exact.Followers.Count == 0 ? Phrase.Empty : Followers(exact.Followers),
            ];
            yield return new Paragraph($"{Phrase.Join(", and ", reasons)}. That leaves {Left(exact)}.");
            yield return new Working([Equations(exact)]);
        }

        foreach (var block in Found.Limiting is { } limiting ? Limits(limiting) : [])
        {
            yield return block;
        }

        foreach (var block in Found.Epidemic is { } epidemic ? new SingleEquationWords(Analysis, epidemic).Blocks() : [])
        {
            yield return block;
        }
    }

    private IEnumerable<Block> Limits(ReducedSystem limiting)
    {
        foreach (var (index, total) in Found.Limits.Index())
        {
            var (name, limit) = (total.Name, total.Law.Total);
            Phrase value = limit.Symbols.Count > 0 && ValueOf(limit) is { } number ? Say($" = {number}") : Phrase.Empty;
            Phrase equation = $"{new Symbol(name.Name + "′")} = {total.Rate}";
            Block[] blocks =
            [
                new Paragraph($"{name} = {total.Law.Sum} obeys {equation}, so it tends to {limit}{value}:"),
                new Display(new Line(new Symbol(name.Name + "(t)"), total.Path)),
            ];
            foreach (var block in index < MostShown ? blocks : [new Working(blocks)])
            {
                yield return block;
            }
        }

        if (limiting.Core.SequenceEqual(Found.Exact!.Core))
        {
            yield break;
        }

        bool isBrief = limiting.Core.Count <= MostShown && limiting.Core.All(equation => IsShort(equation.Rate, 70));
        var given = Eliminations([.. limiting.Eliminated.Where(state => !Found.Exact.Eliminated.ContainsKey(state.Key))]);
        Symbol[] freed = [.. limiting.Followers.Except(Found.Exact.Followers)];
        Phrase dropped = freed.Length == 0 ? Phrase.Empty : $", and {Followers(freed)}";
        yield return new Paragraph(
            $"The limit {given}{dropped}. The limiting system has {Left(limiting)}{(isBrief ? ":" : ".")}"
        );
        yield return isBrief ? Equations(limiting) : new Working([Equations(limiting)]);
        yield return new Working([
            new Paragraph($"It has the model's equilibria, and its paths are the model's once the totals are at their limits."),
        ]);
    }
}

using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Bifurcations;

/// <summary>A bifurcation diagram in words, as a figure, and as data.</summary>
internal abstract class DiagramReport(ModelFamily family)
{
    protected ModelFamily Family => family;

    protected Phrase Against => Phrase.List(family.Ranges.Select(range => range.Name));

    protected string WithoutEvents => family.Analysis.Model.Events.Count > 0 ? ", without the events" : "";

    protected abstract IEnumerable<LooseEnd> LooseEnds { get; }

    /// <summary>Traces the kind of diagram that suits the model and the number of ranges.</summary>
    public static DiagramReport Trace(ModelAnalysis analysis, IReadOnlyList<ParameterRange> ranges, int threads = 1)
    {
        if (ranges.Count == 2)
        {
            // Curves meet at the axes, where they are hard to follow and too close to see.
            return new PlaneReport(
                new PlaneDiagram(new ModelFamily(analysis, [.. ranges.Select(range => range with { NearZero = 1e-3 })]))
            );
        }

        var family = new ModelFamily(analysis, ranges);
        return new ParameterReport(family.IsForced ? new ForcedDiagram(family, threads) : new BifurcationDiagram(family));
    }

    /// <summary>The states to draw: those asked for, or else the infected ones, or else the first few.</summary>
    public static IReadOnlyList<Symbol> Shown(ModelFamily family, IReadOnlyList<Symbol>? asked = null)
    {
        if (asked?.Except(family.States).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{unknown} is not a state of the diagram. Its states are {Analysis.Basis.Prose.List(family.States)}."
            );
        }

        Symbol[] infected = [.. family.Infected.Intersect(family.States)];
        return asked
            ?? (
                infected.Length is > 0 and <= 2 ? infected
                : infected.Length > 0 ? [infected[0], infected[^1]]
                : [.. family.Field.Free.Take(4)]
            );
    }

    public Document Document(IReadOnlyList<Symbol>? shown = null) =>
        new(family.Analysis.Model.Title ?? family.Analysis.Model.Name, [], [.. Sections(shown)]);

    public abstract IEnumerable<Section> Sections(IReadOnlyList<Symbol>? shown = null);

    public abstract Figure Figure(IReadOnlyList<Symbol>? shown = null);

    /// <summary>The curves, a point to a row. A cell is a word or a number.</summary>
    public abstract (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table();

    public string Json()
    {
        var root = Findings();
        root["unfinished"] = DiagramJson.Unfinished(LooseEnds, family);
        root["notes"] = Strings(Notes());
        return JsonText.Of(root);
    }

    /// <summary>A sentence for each curve that was given up.</summary>
    public IEnumerable<Phrase> Warnings() =>
        LooseEnds.Select(end =>
            Phrase.Say(
                $"A branch was not followed beyond "
                    + $"{Phrase.Join(", ", family.Ranges.Zip(end.Parameters, Phrase (range, value) => $"{range.Name} = {value:6}"))} "
                    + $"({new RegimeWords(family).StateOf(end.State)}), because {end.Reason}."
            )
        );

    protected abstract JsonObject Findings();

    protected virtual IEnumerable<string> Notes() => family.Notes;

    protected IEnumerable<Block> Caveats() =>
        Warnings().Concat(Notes().Select(Phrase (note) => $"{note}")).Select(text => new Note(text));
}

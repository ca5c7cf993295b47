using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Groups;

/// <summary>A text's indices, and the groups that each family's subscripts belong to.</summary>
internal sealed class Indices
{
    private readonly Dictionary<string, LabelSet> groupOfIndex = [];
    private readonly Dictionary<string, LabelSet?[]> families = [];
    private readonly List<LabelSet> groups = [];
    private readonly MistakeLog log;

    /// <summary>Those of a model that has been read.</summary>
    public Indices(Grouping grouping, MistakeLog log)
    {
        this.log = log;
        foreach (var group in grouping.Groups)
        {
            Add(group);
        }

        foreach (var (family, axes) in grouping.Families)
        {
            families[family] = [.. axes];
        }
    }

    public Indices(IEnumerable<IndexStatement> statements, MistakeLog log)
    {
        this.log = log;
        foreach (var (indices, labels) in statements)
        {
            Add(
                new LabelSet(Distinct(indices, "an index", [.. groupOfIndex.Keys]), Distinct(labels, "a label of this index", []))
            );
        }

        foreach (var index in statements.SelectMany(statement => statement.Indices))
        {
            if (index.Name == "t" || IsLabel(index.Name))
            {
                log.Add(
                    Mistake.BadIndex,
                    index.Place,
                    $"{index.Name} cannot be an index, since it is {(index.Name == "t" ? "time" : "a label")}.",
                    "Choose another letter."
                );
            }
        }
    }

    public IReadOnlyList<LabelSet> Groups => groups;

    /// <summary>Those whose groups are all known.</summary>
    public Dictionary<string, LabelSet[]> Families =>
        families
            .Where(pair => Array.TrueForAll(pair.Value, axis => axis is not null))
            .ToDictionary(pair => pair.Key, pair => pair.Value.OfType<LabelSet>().ToArray());

    public LabelSet this[string index] => groupOfIndex[index];

    public bool Contains(string word) => groupOfIndex.ContainsKey(word);

    public bool IsLabel(string word) => groups.Exists(group => group.PositionOf(word) >= 0);

    /// <summary>The indices among a name's subscripts, each once.</summary>
    public IEnumerable<string> In(NameSyntax name) => name.Subscripts.Select(each => each.Word).Where(Contains).Distinct();

    /// <summary>
    /// The first use of a family sets its number of subscripts, and the widest index in each place its group. A place that has only
    /// labels, as in a model that has been written out, takes the one group that has just those labels.
    /// </summary>
    public void Learn(IEnumerable<NameSyntax> names)
    {
        foreach (var family in names.Where(name => name.Subscripts.Count > 0).GroupBy(name => name.Name))
        {
            int count = family.First().Subscripts.Count;
            var uses = family.Where(use => use.Subscripts.Count == count);
            families.TryAdd(family.Key, new LabelSet?[count]);
            for (int k = 0; k < count && families[family.Key] is var axes && axes.Length == count; k++)
            {
                string[] words = [.. uses.Select(use => use.Subscripts[k].Word).Distinct()];
                axes[k] ??=
                    words.Where(Contains).MaxBy(word => this[word].Labels.Count) is { } index ? this[index]
                    : groups.FindAll(group =>
                        group.Labels.Count == words.Length && words.All(word => group.PositionOf(word) >= 0)
                    )
                        is [var only]
                        ? only
                    : null;
            }
        }
    }

    /// <summary>Whether a use agrees with the family's others; if not, the mistake is reported.</summary>
    public bool Check(NameSyntax use)
    {
        var axes = families[use.Name];
        if (axes.Length != use.Subscripts.Count)
        {
            log.Add(
                Mistake.BadIndex,
                use.Place,
                $"{use.Name} has {use.Subscripts.Count} subscript(s) here, and {axes.Length} elsewhere.",
                "Give it the same number everywhere, or give the two different names."
            );
            return false;
        }

        return use.Subscripts.Zip(axes).All(pair => Check(use, pair.First, pair.Second));
    }

    /// <summary>Whether a word is an index; if not, the mistake is reported.</summary>
    public bool Require(string word, Place place)
    {
        if (!Contains(word))
        {
            log.Add(
                Mistake.BadIndex,
                place,
                $"{word} is not an index.",
                $"Declare it, as in index {word} = child, adult."
                    + (
                        groups.Count > 0
                            ? $" The indices are {Spelling.List(groupOfIndex.Keys)}."
                            : " To multiply by a bracket, put * before it."
                    )
            );
        }

        return Contains(word);
    }

    /// <summary>Every choice of labels for some indices, the last changing fastest. Each is left in <paramref name="positions"/>.</summary>
    public IEnumerable<int> Each(IReadOnlyList<string> free, Dictionary<string, int> positions)
    {
        for (int choice = 0, count = (int)Count(free); choice < count; choice++)
        {
            for (int k = free.Count - 1, rest = choice; k >= 0; k--)
            {
                (rest, positions[free[k]]) = Math.DivRem(rest, this[free[k]].Labels.Count);
            }

            yield return choice;
        }
    }

    public double Count(IEnumerable<string> free) => free.Aggregate(1.0, (count, index) => count * this[index].Labels.Count);

    private bool Check(NameSyntax use, Subscript subscript, LabelSet? axis)
    {
        string word = subscript.Word;
        if (groupOfIndex.TryGetValue(word, out var own))
        {
            bool fits =
                own == axis
                || own.Labels.All(label => axis!.PositionOf(label) >= 0)
                || axis!.Labels.All(label => own.PositionOf(label) >= 0);
            if (!fits)
            {
                log.Add(
                    Mistake.BadIndex,
                    subscript.Place,
                    $"{word} runs over other labels than {axis!.Indices[0]}, which {use.Name} has in this place elsewhere.",
                    $"Put the subscripts of {use.Name} in the same order everywhere."
                );
            }

            return fits;
        }

        if (axis?.PositionOf(word) >= 0 || (axis is null && (IsLabel(word) || char.IsAsciiDigit(word[0]))))
        {
            return true;
        }

        if (axis is null)
        {
            return Require(word, subscript.Place);
        }

        log.Add(
            Mistake.BadIndex,
            subscript.Place,
            $"{word} is not an index, nor a label that {use.Name} takes here.",
            Spelling.Nearest(word, axis.Labels) is { } nearest && !axis.IsNumbered
                ? $"Did you mean {nearest}?"
                : $"Use the index {axis.Indices[0]}, or one of {(axis.IsNumbered ? axis.WrittenLabels : Spelling.List(axis.Labels))}."
        );
        return false;
    }

    private void Add(LabelSet group)
    {
        groups.Add(group);
        foreach (string index in group.Indices)
        {
            groupOfIndex[index] = group;
        }
    }

    private List<string> Distinct(IEnumerable<NameSyntax> words, string what, HashSet<string> seen)
    {
        var kept = new List<string>();
        foreach (var word in words)
        {
            if (seen.Add(word.Name))
            {
                kept.Add(word.Name);
            }
            else
            {
                log.Add(Mistake.Duplicate, word.Place, $"{word.Name} is already {what}.", "Keep one of the two.");
            }
        }

        return kept;
    }
}

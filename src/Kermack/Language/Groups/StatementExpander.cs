using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Groups;

/// <summary>
/// Writes each statement out for each label of its free indices. Every copy keeps the place of the original,
/// so a later mistake points at what was written.
/// </summary>
internal sealed class StatementExpander
{
    private readonly Indices indices;
    private readonly TableSource? tables;
    private readonly MistakeLog log;
    private readonly Dictionary<string, int> positions = [];
    private readonly ILookup<string, NameSyntax> declared;
    private double cost;

    public StatementExpander(IReadOnlyList<Statement> statements, Indices indices, TableSource? tables, MistakeLog log)
    {
        (this.indices, this.tables, this.log) = (indices, tables, log);
        declared = statements
            .Where(each => each is EquationStatement or FlowStatement or ValueStatement)
            .SelectMany(each => each.Subjects)
            .ToLookup(name => name.Name);
        indices.Learn(statements.SelectMany(each => each.Subjects));
        indices.Learn(statements.SelectMany(each => each.Formulas).SelectMany(formula => formula.Nodes()).OfType<NameSyntax>());
    }

    /// <summary>The statements are all checked, and their size added up, before any is written out.</summary>
    public List<Statement> Expand(IEnumerable<Statement> statements) =>
        Overridden(statements.Select(Plan).ToList().SelectMany(copies => copies));

    /// <summary>A formula that stands alone, so that no index in it may be free.</summary>
    public static Formula Expand(Formula formula, Grouping grouping, MistakeLog log)
    {
        var alone = new ValueStatement(new NameSyntax("this", formula.Place), formula) { Place = formula.Place };
        return formula.Nodes().Any(node => node.UsesGroups) || grouping.Groups.Count > 0
            ? ((ValueStatement)new StatementExpander([alone], new Indices(grouping, log), null, log).Expand([alone])[0]).Value
            : formula;
    }

    /// <summary>Of the copies that give the same thing, those with the fewest free indices stand, in the place of the first.</summary>
    private static List<Statement> Overridden(IEnumerable<(Statement Copy, int Generality)> copies)
    {
        var kept = new List<Statement>();
        var first = new Dictionary<(Type, string), (int At, int Generality, List<Statement> Rivals)>();
        foreach (var (copy, generality) in copies)
        {
            if (copy is not (ValueStatement or InitialStatement or EquationStatement))
            {
                kept.Add(copy);
                continue;
            }

            var key = (copy.GetType(), copy.Subjects.First().Name);
            if (first.TryAdd(key, (kept.Count, generality, [])))
            {
                kept.Add(copy);
            }
            else if (generality < first[key].Generality)
            {
                (kept[first[key].At], first[key]) = (copy, (first[key].At, generality, []));
            }
            else if (generality == first[key].Generality)
            {
                first[key].Rivals.Add(copy);
            }
        }

        // Rivals are left for the check that nothing is said twice.
        return [.. kept, .. first.Values.SelectMany(entry => entry.Rivals)];
    }

    private IEnumerable<(Statement Copy, int Generality)> Plan(Statement statement)
    {
        if (!statement.Subjects.All(IsSound))
        {
            return [(new BrokenStatement([.. statement.Subjects.Select(name => name.Name)]) { Place = statement.Place }, 0)];
        }

        return statement switch
        {
            IndexStatement => [],
            EquationStatement each => Plan(each.State, each.Rate, [], (state, rate) => each with { State = state, Rate = rate }),
            ValueStatement each => Plan(each, []),
            InitialStatement each => Plan(each.State, each.Value, [], (state, value) =>
                each with
                {
                    State = state,
                    Value = value,
                }
            ),
            ParameterStatement each => Members(each.Name, wholeFamily: false)
                .Select(name => ((Statement)(each with { Name = name }), 0)),
            RealStatement each => Members(each.Name, wholeFamily: true)
                .Select(name => ((Statement)(each with { Name = name }), 0)),
            InfectedStatement each =>
            [
                (each with { States = [.. each.States.SelectMany(name => Members(name, wholeFamily: true))] }, 0),
            ],
            DiseaseFreeStatement each => [(each with { Values = Plan(each.Values, [])() }, 0)],
            NewInfectionsStatement each => [(each with { Rates = Plan(each.Rates, [])() }, 0)],
            FlowStatement each => Plan(each),
            EventStatement each => Plan(each),
            _ => [(statement, 0)],
        };
    }

    private bool IsSound(NameSyntax subject)
    {
        if (subject.Subscripts.Count == 0 && indices.Contains(subject.Name))
        {
            log.Add(
                Mistake.BadIndex,
                subject.Place,
                $"{subject.Name} is an index, so it cannot be a state or a parameter too.",
                "Give one of the two another name."
            );
            return false;
        }

        return subject.Subscripts.Count == 0 || indices.Check(subject);
    }

    private IEnumerable<(Statement, int)> Plan(ValueStatement statement, IReadOnlyList<string> bound) =>
        Plan(statement.Target, statement.Value, bound, (target, value) => statement with { Target = target, Value = value });

    private Func<List<ValueStatement>> Plan(IEnumerable<ValueStatement> assignments, IReadOnlyList<string> bound)
    {
        var plans = assignments.Select(each => Plan(each, bound)).ToList();
        return () => [.. Overridden(plans.SelectMany(copies => copies)).Cast<ValueStatement>()];
    }

    private IEnumerable<(Statement, int)> Plan(
        NameSyntax target,
        Formula written,
        IReadOnlyList<string> bound,
        Func<NameSyntax, Formula, Statement> copy
    )
    {
        var formula = Prepare(written, target);
        string[] free = [.. indices.In(target).Except(bound)];
        if (formula.Free.Except([.. free, .. bound]).FirstOrDefault() is { } stray)
        {
            var use = written.Nodes().OfType<NameSyntax>().First(name => name.Name == stray || indices.In(name).Contains(stray));
            log.Add(
                Mistake.BadIndex,
                use.Place,
                $"{stray} stands for every one of its labels here, where one value is needed.",
                $"Add them up with sum({stray}, …), or name one label, such as {indices[stray].Labels[0]}."
            );
            formula = Prepare(new BrokenSyntax(written.Place), target);
        }

        Charge([.. bound, .. free], formula, target.Place);
        return indices
            .Each(free, positions)
            .Select(_ => Member(target))
            .OfType<NameSyntax>()
            .Select(member => (copy(member, formula.At(positions)), free.Length));
    }

    private IEnumerable<(Statement, int)> Plan(FlowStatement flow)
    {
        var rate = Prepare(flow.Rate, flow.Subjects.First(), [.. flow.Subjects.SelectMany(indices.In).Distinct()]);
        string[] free = [.. flow.Subjects.SelectMany(indices.In).Union(rate.Free)];
        Charge(free, rate, flow.Place);
        return Copies();

        IEnumerable<(Statement, int)> Copies()
        {
            foreach (int _ in indices.Each(free, positions))
            {
                // S[p] -> S[q] moves nobody where p is q.
                if (
                    Side(flow.From) is { } from
                    && Side(flow.To) is { } to
                    && !(free.Length > 0 && Spelt(from).SequenceEqual(Spelt(to)))
                )
                {
                    yield return (flow with { From = from, To = to, Rate = rate.At(positions) }, 0);
                }
            }
        }

        static IEnumerable<(string, Rational)> Spelt(ShareSyntax[] side) => side.Select(share => (share.State.Name, share.Count));
    }

    /// <summary>An index before the colon makes one event a label. Any other makes one assignment a label, all in the same event.</summary>
    private IEnumerable<(Statement, int)> Plan(EventStatement change)
    {
        IndexedFormula? Timing(Formula? formula) =>
            formula is null ? null : Prepare(formula, new NameSyntax("an event's trigger", change.Place));
        var (trigger, delay, priority) = (Timing(change.Trigger)!, Timing(change.Delay), Timing(change.Priority));
        IndexedFormula[] timing = [.. new[] { trigger, delay, priority }.OfType<IndexedFormula>()];
        string[] free = [.. timing.SelectMany(formula => formula.Free).Distinct()];
        var assignments = Plan(change.Assignments, free);
        Array.ForEach(timing, formula => Charge(free, formula, change.Place));
        Statement Copy() =>
            change with
            {
                Trigger = trigger.At(positions),
                Delay = delay?.At(positions),
                Priority = priority?.At(positions),
                Assignments = assignments(),
            };
        return indices.Each(free, positions).Select(_ => (Copy(), 0));
    }

    private ShareSyntax[]? Side(IReadOnlyList<ShareSyntax> side) =>
        side.All(share => Member(share.State) is not null)
            ? [.. side.Select(share => share with { State = Member(share.State)! })]
            : null;

    private NameSyntax? Member(NameSyntax name) => IndexedFormula.Member(name, indices, positions);

    /// <param name="name">One from a list.</param>
    /// <param name="wholeFamily">Whether a family's name alone stands for all its members.</param>
    private IEnumerable<NameSyntax> Members(NameSyntax name, bool wholeFamily)
    {
        var forms =
            wholeFamily
            && name.Subscripts.Count == 0
            && declared.Contains(name.Name)
            && declared[name.Name].All(form => form.Subscripts.Count > 0)
                ? declared[name.Name].ToList()
                : [name];
        forms.ForEach(form => Charge([.. indices.In(form)], null, name.Place));
        return forms
            .SelectMany(form =>
                indices.Each([.. indices.In(form)], positions).Select(_ => Member(form with { Place = name.Place }))
            )
            .OfType<NameSyntax>()
            .DistinctBy(member => member.Name);
    }

    private IndexedFormula Prepare(Formula formula, NameSyntax owner, string[]? axes = null) =>
        new(formula, new BlockShape(owner.Name, axes ?? [.. indices.In(owner)], indices, tables, log), indices, log);

    private void Charge(IEnumerable<string> free, IndexedFormula? formula, Place place)
    {
        const int CostOfStatement = 10;
        double copies = indices.Count(free);
        cost += CostOfStatement * copies + (formula?.Cost(copies) ?? 0);
        if (cost > Limits.WrittenOut)
        {
            throw log.Fatal(
                Mistake.TooLarge,
                place,
                $"Written out for every label, the model has over {Limits.WrittenOut:N0} names and numbers.",
                "Use fewer, wider groups."
            );
        }
    }
}

using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>Keeps what a sound model's text says with indices, which its written-out form has lost.</summary>
internal static class Outlines
{
    public static Grouping Describe(CompartmentModel model, List<Statement> written, SourceText source)
    {
        var binder = new Binder(new Scope { IsOpen = true }, UnitSystem.Of(model), new MistakeLog(source));
        int LineOf(Statement statement) => source.LineOf(statement.Place.Start);
        Share[] Shares(IEnumerable<ShareSyntax> side) =>
            [.. side.Select(share => new Share(new Symbol(share.State.Spelling), share.Count))];
        Expr Bind(Formula formula) => binder.Bind(ForShow(formula));

        var defined = model
            .Definitions.Where(definition => definition.Formula.Nodes().Any(node => node is Symbol))
            .Select(definition => definition.Line)
            .ToHashSet();
        var outline = new CompartmentModel
        {
            States =
            [
                .. written
                    .Where(each => each is EquationStatement or FlowStatement)
                    .SelectMany(
                        each => each.Subjects,
                        (each, name) =>
                            new State(
                                new Symbol(name.Spelling),
                                Expr.Zero,
                                each is EquationStatement equation ? Bind(equation.Rate) : null
                            )
                            {
                                Line = LineOf(each),
                            }
                    )
                    .DistinctBy(state => state.Name),
            ],
            WrittenFlows =
            [
                .. written
                    .OfType<FlowStatement>()
                    .Select(flow => new Flow(Shares(flow.From), Shares(flow.To), Bind(flow.Rate)) { Line = LineOf(flow) }),
            ],
            Definitions =
            [
                .. written
                    .OfType<ValueStatement>()
                    .Where(each => defined.Contains(LineOf(each)) && !each.Value.IsArithmetic(_ => false))
                    .Select(each => new Definition(new Symbol(each.Target.Spelling), Bind(each.Value)) { Line = LineOf(each) }),
            ],
        };
        var totals = written.SelectMany(each => each.Formulas).SelectMany(formula => formula.Nodes()).OfType<TotalSyntax>();
        return model.Grouping with
        {
            Outline = outline,
            Mixings = [.. totals.SelectMany(total => MixingsIn(total, model.Grouping)).DistinctBy(mixing => mixing.Matrix)],
        };
    }

    /// <summary>Whatever has no node in the algebra becomes a name.</summary>
    public static Formula ForShow(Formula formula) =>
        formula switch
        {
            NameSyntax name => name with { Name = name.Spelling, Subscripts = [] },
            TotalSyntax total => new CallSyntax(Function.Sum, [total.Index, ForShow(total.Term)], total.Place),
            SameLabelSyntax test => new CallSyntax(
                Function.Less,
                [
                    new CallSyntax(
                        Function.Abs,
                        [new SumSyntax([(test.Index, false), (ForShow(test.Other), true)], test.Place)],
                        test.Place
                    ),
                    new NumberSyntax(1, test.Place),
                ],
                test.Place
            ),
            ListSyntax => new NameSyntax("list", formula.Place),
            TableSyntax => new NameSyntax("table", formula.Place),
            _ => formula.Map(ForShow),
        };

    private static IEnumerable<Mixing> MixingsIn(TotalSyntax total, Grouping grouping)
    {
        string index = total.Index.Name;
        var group = grouping.GroupOf(index)!;
        string? population = total
            .Term.Nodes()
            .OfType<ProductSyntax>()
            .SelectMany(product => product.Factors)
            .Where(part => part.Divides)
            .Select(part => part.Factor)
            .OfType<NameSyntax>()
            .FirstOrDefault(name => name.Subscripts.Any(each => each.Word == index))
            ?.Name;
        foreach (var name in total.Term.Nodes().OfType<NameSyntax>())
        {
            if (
                name.Subscripts is [{ Shift: 0 } row, { Shift: 0 } column]
                && (row.Word == index) != (column.Word == index)
                && grouping.GroupOf(row.Word) == group
                && grouping.GroupOf(column.Word) == group
            )
            {
                yield return new Mixing(name.Name, group, column.Word == index, population);
            }
        }
    }
}

using Kermack.Algebra.Expressions;
using Kermack.Analysis.Infection;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Analysis.Groups;

/// <summary>
/// The infection of a model that is too large for algebra. What is infected, and which terms are new infections, is settled
/// on its <see cref="FamilyModel"/> and carried over to every label. It holds no values.
/// </summary>
internal sealed class FamilyInfection
{
    private readonly Dictionary<(int Line, Expr Sketch), bool> isContact = [];
    private readonly HashSet<Symbol> uninfectedFamilies;

    private FamilyInfection(CompartmentModel model, FamilyModel families, InfectionStructure shape)
    {
        (Model, Families, Shape) = (model, families, shape);
        uninfectedFamilies = [.. families.Subject.States.Except(shape.Infected)];
        Infected = [.. model.States.Select(state => state.Symbol).Where(state => shape.InfectedSet.Contains(families.Of(state)))];
        var terms = Infected.ToDictionary(state => state, _ => new List<(Expr Rate, bool IsNew)>());
        foreach (var flow in model.WrittenFlows)
        {
            bool fromOutside = !flow.Sources.Any(terms.ContainsKey);
            foreach (var state in flow.Sources.Concat(flow.Targets).Where(terms.ContainsKey))
            {
                terms[state]
                    .AddRange(
                        model
                            .Expand(flow.Rate)
                            .Terms.Select(term => (flow.Change(state) * term, fromOutside && IsContact(term, flow.Line)))
                    );
            }
        }

        foreach (var state in model.States.Where(state => state.Equation is not null && terms.ContainsKey(state.Symbol)))
        {
            terms[state.Symbol].AddRange(model.Expand(state.Equation!).Terms.Select(term => (term, IsContact(term, state.Line))));
        }

        var hints = model.Infection.NewInfections.ToDictionary(hint => hint.Target, hint => model.Expand(hint.Value));
        NewInfections =
        [
            .. Infected.Select(state =>
                hints.GetValueOrDefault(state) ?? Expr.Add(terms[state].Where(term => term.IsNew).Select(term => term.Rate))
            ),
        ];
        Transitions =
        [
            .. Infected.Select(state =>
                hints.TryGetValue(state, out var hint)
                    ? Expr.Add(terms[state].Select(term => term.Rate)) - hint
                    : Expr.Add(terms[state].Where(term => !term.IsNew).Select(term => term.Rate))
            ),
        ];
        Obstacle = hints.Count > 0 ? null : Obstacle;
    }

    public CompartmentModel Model { get; }

    public FamilyModel Families { get; }

    /// <summary>The infection of <see cref="Families"/>.</summary>
    public InfectionStructure Shape { get; }

    public Symbol[] Infected { get; }

    public Expr[] NewInfections { get; }

    /// <summary>For each infected compartment, the rest of its rate of change.</summary>
    public Expr[] Transitions { get; }

    /// <summary>Why the two cannot be told apart, as a clause; null if they can.</summary>
    public string? Obstacle { get; private set; }

    public Variables Variables =>
        field ??= new(
            Model.States.Select(state => state.Symbol),
            [.. Model.Parameters.Select(parameter => parameter.Symbol), .. Model.States.Select(state => state.InitialSymbol)]
        );

    /// <summary>Gives <see cref="NewInfections"/>, <see cref="Transitions"/>, and then every state's rate.</summary>
    public Kernel Rates =>
        field ??= new Kernel(Variables, [.. NewInfections, .. Transitions, .. Model.Rates.Select(Model.Expand)]);

    public HealthyState Healthy => field ??= new HealthyState(this);

    /// <summary>Null for a model with no infection.</summary>
    public static InfectionStructure? Find(CompartmentModel model)
    {
        var families = new FamilyModel(model);
        if (InfectionStructure.Find(families.Subject) is not { } shape)
        {
            return null;
        }

        var found = new FamilyInfection(model, families, shape);
        return new InfectionStructure(found.Infected, found.NewInfections, [], [], shape.IsDeclared) { ByFamily = found };
    }

    private bool IsContact(Expr term, int line)
    {
        var key = (line, Families.Sketch(term));
        if (!isContact.TryGetValue(key, out bool verdict))
        {
            var small = Families.Subject.Model;
            var pieces = RateTerms
                .Split(small, Families.Collapse(term))
                .FindAll(piece => RateTerms.VanishesWith(piece, Shape.InfectedSet));
            var contacts = pieces.FindAll(piece =>
                RateTerms.VanishesWith(piece, uninfectedFamilies)
                || piece.Factors.Any(factor => RateTerms.IsComplement(small, factor))
            );
            isContact[key] = verdict = contacts.Exists(piece => piece.Coefficient.IsPositive);
            if (verdict && contacts.Count < pieces.Count)
            {
                Obstacle =
                    $"one term on line {line} holds both new infections and other changes. Multiply it out, or name the new infections with 'new_infections'";
            }
        }

        return verdict;
    }
}

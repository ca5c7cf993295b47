using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>Names for the parameters of a scaled model, which never take one of the original's for something else.</summary>
internal sealed class GroupNames(CompartmentModel model, IReadOnlyList<Symbol> reserved)
{
    /// <summary>More groups than this are numbered.</summary>
    private const int MostLettered = 5;

    private static readonly string[] Letters = ["alpha", "theta", "kappa", "xi", "phi", "psi", "chi", "zeta"];

    private readonly HashSet<string> taken =
    [
        .. model
            .States.Concat<Quantity>(model.Parameters)
            .Concat(model.Definitions)
            .Select(quantity => quantity.Symbol)
            .Concat(reserved)
            .Select(name => GreekLetters.Lettered(name.Name)),
    ];

    /// <summary>A parameter that needs no scaling keeps its name, and a share of a sum is ε.</summary>
    public Symbol For(Group group, int count)
    {
        if (group.Wanted is not null)
        {
            return group.Wanted;
        }

        if (group.Formula is Symbol own && CanKeep(own))
        {
            return own;
        }

        return count > MostLettered ? Fresh([], "g") : Fresh(group.Share is null ? Letters : ["eps", .. Letters], "g");
    }

    /// <summary>Whether a name is one of the model's parameters, and no named group has taken it.</summary>
    public bool CanKeep(Symbol name) => model.Find(name) is Parameter && !reserved.Contains(name);

    /// <summary>The first of some spellings that is free, or else a stem with a number.</summary>
    public Symbol Fresh(IEnumerable<string> spellings, string stem) =>
        new(
            spellings
                .Concat(Enumerable.Range(1, int.MaxValue - 1).Select(number => $"{stem}{number}"))
                .First(spelling => taken.Add(GreekLetters.Lettered(spelling)))
        );
}

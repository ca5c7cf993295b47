using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language.Meaning;

internal enum Role
{
    State,
    Parameter,
    Definition,

    /// <summary>Perhaps declared, by a statement that could not be read. It raises no further mistakes.</summary>
    Unsure,
}

/// <summary>The names that a formula may use.</summary>
internal sealed class Scope
{
    private readonly OrderedDictionary<string, Role> roles = [];
    private readonly HashSet<string> reported = [];

    /// <summary>Whether any name at all may be used.</summary>
    public bool IsOpen { get; init; }

    /// <summary>The finished model, if the names are those of one. A family's name alone then stands for its total.</summary>
    public CompartmentModel? Model { get; private init; }

    public static Scope Of(CompartmentModel model, bool withTotals = true)
    {
        var scope = new Scope { Model = withTotals ? model : null };
        foreach (var quantity in model.States.Concat<Quantity>(model.Parameters).Concat(model.Definitions))
        {
            scope.Declare(
                quantity.Name,
                quantity switch
                {
                    State => Role.State,
                    Parameter => Role.Parameter,
                    _ => Role.Definition,
                }
            );
        }

        return scope;
    }

    public void Declare(string name, Role role) => roles.TryAdd(name, role);

    public Role? RoleOf(string name) =>
        roles.TryGetValue(name, out var role) ? role
        : MemberName.FamilyOf(name) is { } family && RoleOf(family) == Role.Unsure ? Role.Unsure
        : null;

    public IEnumerable<string> Names(Role role) => roles.Where(pair => pair.Value == role).Select(pair => pair.Key);

    /// <summary>Whether a name has one of the roles that its place allows; if not, the mistake is reported.</summary>
    public bool Require(NameSyntax name, MistakeLog log, string rule, params Role[] allowed)
    {
        var role = RoleOf(name.Name);
        if (IsOpen || role == Role.Unsure || (role is { } known && allowed.Contains(known)))
        {
            return true;
        }

        if (log.HasErrorAt(name.Place))
        {
            return false;
        }

        string fix = role switch
        {
            Role.Definition when allowed.Contains(Role.Parameter) =>
                $"{name.Name} follows from its formula: change a parameter there, or make {name.Name} a plain number.",
            null when FirstMember(name.Name) is { } member =>
                $"{name.Name} has subscripts: name one label, as in {member}, or use an index for all.",
            null when Spelling.Nearest(name.Name, allowed.SelectMany(Names)) is { } nearest => $"Did you mean {nearest}?",
            _ => string.Join(' ', allowed.Select(kind => $"The {Word(kind)}s are: {Spelling.List(Names(kind))}.")),
        };
        log.Add(
            role is null ? Mistake.UnknownName : Mistake.WrongKind,
            name.Place,
            $"{name.Name} is {(role is { } actual ? "a " + Word(actual) : "not defined")}, and {rule}.",
            fix
        );
        return false;
    }

    /// <summary>Reports a name that a formula uses and nothing declares: once, with the likeliest cause.</summary>
    public void ReportUnknown(NameSyntax use, MistakeLog log, bool isRaised)
    {
        string name = use.Name;
        if (!reported.Add(MemberName.FamilyOf(name) ?? name))
        {
            return;
        }

        if (FirstMember(name) is { } member)
        {
            log.Add(
                Mistake.BadIndex,
                use.Place,
                $"{name} has subscripts elsewhere, and none here.",
                $"Give it an index or a label, as in {member}. For its total, write sum(a, {name}[a]) with your own index."
            );
        }
        else if (MemberName.FamilyOf(name) is { } family)
        {
            log.Add(
                Mistake.UnknownName,
                use.Place,
                $"{name} is not defined.",
                RoleOf(family) is not null && FirstMember(family) is null
                        ? $"{family} is the same for every label. Write it with no subscripts, or give it one value a label."
                    : FirstMember(family) is null
                    && Spelling.Nearest(family, roles.Keys.Select(MemberName.FamilyOf).OfType<string>().Distinct()) is { } meant
                        ? $"Did you mean {meant}?"
                    : $"Give it a value, as in {log.Source.Quote(use.Place)} = 0.1."
            );
        }
        else if (BuiltIns.Contains(name))
        {
            log.Add(
                Mistake.BadCall,
                use.Place,
                $"{name} is a function, and needs brackets.",
                $"Write {name}(x), or {name}(x)^2 for its square."
            );
        }
        else if (name == "dt" || (name is ['d', _, ..] && RoleOf(name[1..]) == Role.State && RoleOf("d") is null))
        {
            reported.Add("dt");
            log.Add(
                Mistake.UnsupportedDerivative,
                use.Place,
                $"{name} is not defined, and a derivative cannot be used inside a formula.",
                "Write out the rate that it stands for."
            );
        }
        else if (Spelling.Split(name, part => part is "t" or "π" || roles.ContainsKey(part)) is { } factors)
        {
            string other =
                Spelling.Nearest(name, roles.Keys) is { } nearest && !factors.Contains(nearest)
                    ? $" Or did you mean {nearest}?"
                    : "";
            log.Add(
                Mistake.RunTogether,
                use.Place,
                $"{name} is not defined; it looks like {factors.Length} names run together.",
                $"Write {string.Join('*', factors)}, or put spaces between them.{other}"
            );
        }
        else
        {
            log.Add(Mistake.UnknownName, use.Place, $"{name} is not defined.", Advice(use, isRaised));
        }
    }

    /// <summary>The state whose initial value a name such as S0, S_0 or S₀ suggests.</summary>
    public string? StateStartedBy(string name) =>
        name is [_, .., '0' or '₀'] && name[..^1].TrimEnd('_') is var stem && RoleOf(stem) == Role.State ? stem : null;

    private string? FirstMember(string family) => roles.Keys.FirstOrDefault(name => MemberName.FamilyOf(name) == family);

    private static string Word(Role role) => role.ToString().ToLowerInvariant();

    private string Advice(NameSyntax use, bool isRaised)
    {
        string name = use.Name;
        string declare = $"give it a value ({name} = 0.1), or leave it open (parameter {name}).";
        if (name == "e" && isRaised)
        {
            return "Write exp(x) for e^x: e is an ordinary name.";
        }

        if (name.Length > 1 && Unit.Named(name).Kind == Unit.Time)
        {
            return $"A unit goes in square brackets: 5 [{name}], or 0.2 [1/{name}].";
        }

        if (name.EndsWith('_'))
        {
            return $"Write a subscript with no braces: {name}h.";
        }

        if (Spelling.Nearest(name, use.Argument is null ? roles.Keys : roles.Keys.Concat(BuiltIns.Names)) is { } nearest)
        {
            return $"Did you mean {nearest}? If not, {declare}";
        }

        if (StateStartedBy(name) is { } state)
        {
            return $"The initial value of {state} is written {state}(0). If that is not meant, {declare}";
        }

        return name is [.. var stem, '2' or '3'] && RoleOf(stem) == Role.State
            ? $"Did you mean {stem}^{name[^1]}? If not, {declare}"
            : char.ToUpperInvariant(declare[0]) + declare[1..];
    }
}

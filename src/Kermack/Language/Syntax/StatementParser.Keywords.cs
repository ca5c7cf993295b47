using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

// Statements that open with a keyword.
internal sealed partial class StatementParser
{
    private void ReadKeywordStatement()
    {
        var keyword = cursor.Take();
        switch (keyword.Text)
        {
            case "index":
                Add(ReadIndices(keyword), keyword.Place);
                break;
            case "real" or "parameter":
                do
                {
                    ReadDeclaration(keyword);
                } while (AcceptListComma());
                break;
            case "infected":
                var states = new List<NameSyntax>();
                do
                {
                    states.Add(ReadListedName(keyword));
                } while (AcceptListComma());
                Add(new InfectedStatement(states), keyword.Place);
                break;
            case "disease_free":
                Add(new DiseaseFreeStatement(ReadAssignments(Mistake.UnreadableStatement, "disease_free S = N")), keyword.Place);
                break;
            case "new_infections":
                Add(
                    new NewInfectionsStatement(ReadAssignments(Mistake.UnreadableStatement, "new_infections I = beta*S*I")),
                    keyword.Place
                );
                break;
            default:
                Add(ReadEvent(isTimed: keyword.Text == "at"), keyword.Place);
                break;
        }
    }

    private void ReadDeclaration(Token keyword)
    {
        var name = ReadListedName(keyword);
        Add(
            keyword.Text == "real"
                ? new RealStatement(name)
                : new ParameterStatement(name, cursor.Current.Text == "[" ? UnitParser.Parse(cursor) : null),
            name.Place
        );
        if (cursor.Accept("="))
        {
            Add(new ValueStatement(name, Recovering(formulas.ParseMeasured)), name.Place);
        }
    }

    private NameSyntax ReadListedName(Token keyword) =>
        cursor.Current.IsName
            ? NameSyntax.Of(cursor.Take())
            : throw cursor.Fail(
                Mistake.UnreadableStatement,
                cursor.Current.Place,
                $"{keyword.Text} takes a list of names.",
                $"Write {keyword.Text} a, b."
            );

    private bool AcceptListComma() =>
        cursor.Current.IsName
            ? throw cursor.Fail(
                Mistake.UnreadableStatement,
                cursor.Current.Place,
                "The names of a list need commas between them.",
                $"Put a comma before {cursor.Current.Text}."
            )
            : AcceptComma();

    private EventStatement ReadEvent(bool isTimed)
    {
        string form = isTimed ? "at t = 30: beta = 0.2" : "when I > 100: beta = 0.1";
        if (isTimed && !(cursor.Accept("t") && cursor.Accept("=")))
        {
            throw cursor.Fail(
                Mistake.BadEvent,
                cursor.Current.Place,
                "A timed event opens with at t =.",
                $"Follow the form {form}."
            );
        }

        var trigger = isTimed ? formulas.ParseMeasured() : formulas.RequireCondition(formulas.Parse());
        Ambiguities.CheckComma(cursor);
        var change = new EventStatement(isTimed, trigger, []);
        while (!isTimed && cursor.Peek(2).Text != "=" && cursor.Accept(","))
        {
            change = ReadOption(change);
        }

        if (isTimed && cursor.Current.Text == "," && cursor.Peek(1).IsNumber)
        {
            throw cursor.Fail(
                Mistake.BadEvent,
                cursor.Current.Place,
                "A timed event has one time.",
                $"Give each time a line of its own. {EventStatement.HowToRepeat}"
            );
        }

        return cursor.Accept(":")
            ? change with
            {
                Assignments = ReadAssignments(Mistake.BadEvent, form),
            }
            : throw cursor.Fail(
                Mistake.BadEvent,
                cursor.Current.Place,
                "The event needs a colon before what it changes.",
                $"Follow the form {form}."
            );
    }

    private EventStatement ReadOption(EventStatement change) =>
        change.Delay is null && AcceptWords(EventStatement.After) ? change with { Delay = formulas.ParseMeasured() }
        : change.Priority is null && AcceptWords(EventStatement.WithPriority) ? change with { Priority = formulas.Parse() }
        : AcceptWords(EventStatement.NotAtStart) ? change with { SkipsStart = true }
        : AcceptWords(EventStatement.UnlessItLapses) ? change with { CanLapse = true }
        : AcceptWords(EventStatement.WithTriggerValues) ? change with { UsesTriggerValues = true }
        : throw cursor.Fail(
            Mistake.BadEvent,
            cursor.Current.Place,
            "This is not an option of an event, or is given twice.",
            $"The options are: {EventStatement.After} 7, {EventStatement.WithPriority} 2, {EventStatement.NotAtStart}, "
                + $"{EventStatement.UnlessItLapses}, {EventStatement.WithTriggerValues}. Join conditions with and."
        );

    private bool AcceptWords(string phrase)
    {
        string[] words = phrase.Split(' ');
        bool found = words.Index().All(word => cursor.Peek(word.Index).Text == word.Item);
        cursor.Position += found ? words.Length : 0;
        return found;
    }

    private List<ValueStatement> ReadAssignments(Mistake mistake, string form)
    {
        var assignments = new List<ValueStatement>();
        do
        {
            if (!cursor.Current.IsName || cursor.Peek(1).Text != "=")
            {
                throw cursor.Fail(
                    mistake,
                    cursor.Current.Place,
                    "A name, = and a value are needed here.",
                    $"Follow the form {form}."
                );
            }

            var target = NameSyntax.Of(cursor.Take());
            cursor.Take();
            assignments.Add(
                new ValueStatement(target, Recovering(formulas.ParseMeasured)) { Place = cursor.Since(target.Place) }
            );
        } while (AcceptComma());

        return assignments;
    }
}

// Every layer throws these and library users catch them, so they are public although they lie below Api/.
namespace Kermack;

/// <summary>The input is at fault. The message names the cause, the place and the fix.</summary>
/// <param name="message">What is wrong, in words for the user.</param>
public class InputException(string message) : Exception(Printable(message))
{
    private const int LongestLine = 1200;

    /// <summary>A message quotes the input, which could otherwise command the terminal or fill it.</summary>
    private static string Printable(string message) =>
        string.Join(
            '\n',
            string.Concat(message.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))
                .Split('\n')
                .Select(line => line.Length > LongestLine ? $"{line[..(LongestLine / 3)]}…{line[^(LongestLine / 3)..]}" : line)
        );
}

/// <summary>The input is sound, but the computation could not be finished.</summary>
/// <param name="message">What stopped it, in words for the user.</param>
public sealed class ComputationException(string message) : Exception(message);

using System.Text;
using Kermack.Cli;
using Kermack.Cli.Streams;

// On a terminal that it knows, the runtime would send escape codes to set up the keypad.
Environment.SetEnvironmentVariable("TERM", null);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = utf8;
}

// Console.Out flushes on every write, which is too slow for a long table. KermackApp flushes these.
var output = new StreamWriter(new StandardOutput(), utf8, bufferSize: 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
return KermackApp.Run(
    args,
    new Terminal(Console.OpenStandardInput(), output, error)
    {
        IsOutputOnScreen = !Console.IsOutputRedirected,
        IsErrorOnScreen = !Console.IsErrorRedirected,
    }
);

export const __deps__ = {
  default: {
    folder: 'App_Cli_Folder$_wrapTimed',
    counter: 'App_Text_Counter$',
    table: 'App_Report_Table__format',
    process: 'node:process__default',
  },
};

export default ({ folder, counter, table, process }) => ({
  async run(path) {
    try {
      const texts = await folder.readTexts(path);
      process.stdout.write(`${texts.length} files, ${table(counter.count(texts.join('\n')))}\n`);
    } catch (error) {
      process.stderr.write(`Cannot read '${path}': ${error.message}\n`);
      process.exitCode = 1;
    }
  },
});

<template>
  <section class="panel" aria-label="Probe" />
</template>
